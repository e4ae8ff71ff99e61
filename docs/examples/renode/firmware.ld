ENTRY(start)
SECTIONS {
    /DISCARD/ : { *(.ARM.exidx*) }
    . = 0x08000000;
    .text : { KEEP(*(.vectors)) *(.text* .rodata*) }
    . = 0x20000000;
    .bss : { *(.bss*) }
}
