/* For an STM32F4, by its registers: resets a TVP5150, reads its ID, and follows its lock interrupt.
 */
#include <stdint.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define I2C_CR1 REGISTER(0x40005400)
#define I2C_DR REGISTER(0x40005410)
#define I2C_SR1 REGISTER(0x40005414)
#define I2C_SR2 REGISTER(0x40005418)
#define USART_SR REGISTER(0x40004400)
#define USART_DR REGISTER(0x40004404)
#define USART_CR1 REGISTER(0x4000440C)
#define GPIOB_MODER REGISTER(0x40020400)
#define GPIOB_BSRR REGISTER(0x40020418)
#define EXTI_IMR REGISTER(0x40013C00)
#define EXTI_FTSR REGISTER(0x40013C0C)
#define EXTI_PR REGISTER(0x40013C14)
#define NVIC_ISER REGISTER(0xE000E100)

enum { PE = 1, START = 1 << 8, STOP = 1 << 9, ACK = 1 << 10 };
enum { SB = 1, ADDR = 1 << 1, RXNE = 1 << 6, TXE = 1 << 7 };
enum { DECODER = 0xB8, RESETB = 5, EXTI0_IRQ = 6 };

static volatile int lock_changed;

static void print(const char *text) {
    for (; *text; text++) {
        while (!(USART_SR & TXE)) {
        }
        USART_DR = (uint8_t)*text;
    }
}

static void pause(void) {
    for (volatile int i = 0; i < 20000; i++) {
    }
}

static void wait_for(uint32_t flag) {
    while (!(I2C_SR1 & flag)) {
    }
}

static void begin(uint8_t address) {
    I2C_CR1 = PE | ACK | START;
    wait_for(SB);
    I2C_DR = address;
    wait_for(ADDR);
    (void)I2C_SR2;
}

static void send(uint8_t byte) {
    I2C_DR = byte;
    wait_for(TXE);
}

static void write_register(uint8_t subaddress, uint8_t value) {
    begin(DECODER);
    send(subaddress);
    send(value);
    I2C_CR1 = PE | STOP;
}

static uint32_t read_registers(uint8_t subaddress, int count) {
    uint32_t value = 0;
    begin(DECODER);
    send(subaddress);
    begin(DECODER | 1);
    while (count-- > 0) {
        I2C_CR1 = count > 0 ? PE | ACK : PE;
        wait_for(RXNE);
        value = value << 8 | I2C_DR;
    }
    I2C_CR1 = PE | STOP;
    return value;
}

static void on_exti0(void) {
    EXTI_PR = 1;
    lock_changed = 1;
}

void start(void) {
    USART_CR1 = 1 << 13 | 1 << 3; /* enabled, and transmitting */
    GPIOB_MODER = 1 << 2 * RESETB;
    pause();
    GPIOB_BSRR = 1 << RESETB;
    pause();
    print(read_registers(0x80, 2) == 0x5150 ? "found a TVP5150\n" : "found another chip\n");

    EXTI_IMR = EXTI_FTSR = 1;
    NVIC_ISER = 1 << EXTI0_IRQ;
    write_register(0x03, 0x21); /* drive INTREQ */
    write_register(0xC1, 0x40); /* when lock comes or goes */
    for (;;) {
        while (!lock_changed) {
            __asm__ volatile("wfi");
        }
        lock_changed = 0;
        write_register(0xC0, 0x40);
        const uint32_t status = read_registers(0x88, 1);
        const int is_locked = (status & 0x06) == 0x06;
        write_register(0x03, is_locked ? 0x29 : 0x21);
        print(!is_locked      ? "lost lock\n"
              : status & 0x20 ? "locked at 50 Hz\n"
                              : "locked at 60 Hz\n");
    }
}

__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = {
    (void (*)(void))0x20010000, start, [16 + EXTI0_IRQ] = on_exti0};
