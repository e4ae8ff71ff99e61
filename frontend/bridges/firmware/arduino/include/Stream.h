/* Arduino's Print and Stream, which Serial and Wire are built on. */
#ifndef LINELOCK_ARDUINO_STREAM_H
#define LINELOCK_ARDUINO_STREAM_H

#include <WString.h>
#include <stdarg.h>
#include <string.h>

class Print;

class Printable {
  public:
    virtual size_t printTo(Print &to) const = 0;
};

class Print {
    template <class T>
    using if_whole =
        typename std::enable_if<std::is_integral<T>::value || std::is_enum<T>::value>::type;

  public:
    virtual size_t write(uint8_t value) = 0;
    virtual size_t write(const uint8_t *bytes, size_t count) {
        size_t written = 0;
        while (written < count && write(bytes[written]) != 0) {
            written++;
        }
        return written;
    }
    template <class T, class = if_whole<T>> size_t write(T value) {
        return write(uint8_t(value));
    }
    size_t write(const char *text, size_t count) {
        return write(reinterpret_cast<const uint8_t *>(text), count);
    }
    size_t write(const char *text) {
        return text ? write(text, strlen(text)) : 0;
    }
    virtual void flush() {
    }
    int getWriteError() const {
        return write_error;
    }
    void clearWriteError() {
        write_error = 0;
    }

    size_t print(const char *text) {
        return write(text);
    }
    size_t print(const String &text) {
        return write(text.c_str(), text.length());
    }
    size_t print(char letter) {
        return write(letter);
    }
    size_t print(double number, int decimals = 2) {
        return print(String(number, decimals));
    }
    size_t print(const Printable &object) {
        return object.printTo(*this);
    }
    template <class T, class = if_whole<T>> size_t print(T number, int base = DEC) {
        String digits(+number, base);
        digits.toUpperCase();
        return print(digits);
    }
    size_t println() {
        return write("\r\n");
    }
    template <class T> size_t println(const T &value) {
        const size_t count = print(value);
        return count + println();
    }
    template <class T> size_t println(T number, int base_or_decimals) {
        const size_t count = print(number, base_or_decimals);
        return count + println();
    }
    size_t printf(const char *format, ...) { /* NOLINT(cert-dcl50-cpp) */
        char text[1024];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(text, sizeof text, format, arguments);
        va_end(arguments);
        return write(text);
    }

  protected:
    void setWriteError(int error = 1) {
        write_error = error;
    }

  private:
    int write_error = 0;
};

extern "C" void delay(unsigned long ms); /* NOLINT(readability-redundant-declaration) */

class Stream : public Print {
  public:
    virtual int available() = 0;
    virtual int read() = 0;
    virtual int peek() = 0;

    void setTimeout(unsigned long ms) {
        timeout_ms = ms;
    }
    size_t readBytes(void *bytes, size_t most) {
        size_t count = 0;
        for (; count < most && arrives(); count++) {
            static_cast<uint8_t *>(bytes)[count] = uint8_t(read());
        }
        return count;
    }
    String readStringUntil(int end) {
        String text;
        for (int letter; arrives() && (letter = read()) != end;) {
            text += char(letter);
        }
        return text;
    }
    String readString() {
        return readStringUntil(-1);
    }
    long parseInt() {
        while (arrives() && peek() != '-' && !isdigit(peek())) {
            read();
        }
        String digits;
        while (available() && (isdigit(peek()) || (peek() == '-' && digits.isEmpty()))) {
            digits += char(read());
        }
        return digits.toInt();
    }

  private:
    /* What is not there yet never comes, so the whole time-out passes. */
    bool arrives() {
        return available() > 0 || (delay(timeout_ms), false);
    }

    unsigned long timeout_ms = 1000;
};

#endif
