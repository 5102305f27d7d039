//! How the firmware talks to `simulate.c`, through two registers that have no other use.

use core::ptr::with_exposed_provenance_mut;

const GPIOR1: *mut u8 = with_exposed_provenance_mut(0x4A);
const GPIOR2: *mut u8 = with_exposed_provenance_mut(0x4B);

pub fn receive() -> u16 {
    // SAFETY: It is a register of the chip.
    u16::from_le_bytes([(); 2].map(|()| unsafe { GPIOR1.read_volatile() }))
}

pub fn send(number: u32) {
    for byte in number.to_le_bytes() {
        // SAFETY: It is a register of the chip.
        unsafe { GPIOR1.write_volatile(byte) }
    }
}

/// Has the simulator send the cycles of `work`, and the bytes of stack that it wrote to.
#[inline(always)]
pub fn measure<T>(work: impl FnOnce() -> T) -> T {
    // SAFETY: It is a register of the chip.
    let mark = |starts| unsafe { GPIOR2.write_volatile(starts) };
    mark(1);
    let result = core::hint::black_box(work());
    mark(0);
    result
}

/// The simulation ends at a sleep from which no interrupt can wake it.
pub fn halt() -> ! {
    // SAFETY: These touch no memory.
    #[cfg(target_arch = "avr")]
    unsafe {
        core::arch::asm!("cli", "sleep");
    }
    loop {
        core::hint::spin_loop();
    }
}
