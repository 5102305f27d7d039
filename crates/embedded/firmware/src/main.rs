//! Firmware for an ATmega1284P that runs one method on one problem, and says what that took.
//!
//! The variable `METHOD` chooses the method when this is built, so that the code holds no other. It
//! receives μ, α, β, s, the length of the queue or of HR's buffer, n, and the n addresses. After the
//! simulator's two figures, it sends the bytes of its buffers, an error's number or 0, τ and the frames.

#![no_std]
#![no_main]
#![cfg_attr(target_arch = "avr", feature(asm_experimental_arch))]

mod host;

use regframe_embedded::{Costs, End, Error, Frame, Level, Problem};

const METHOD: Option<&str> = option_env!("METHOD");
const MOST_REGISTERS: usize = 500;
const MOST_ENTRIES: usize = 123;

struct Buffers<'a> {
    lasts: &'a mut [u16],
    queue: &'a mut [End],
    levels: &'a mut [Level],
}

/// What is measured: the checks of the problem, the method, and storing its frames.
#[inline(never)]
fn solve(
    addresses: &[u16],
    [mu, alpha, beta, s]: [u16; 4],
    buffers: &mut Buffers,
    frames: &mut core::slice::IterMut<Frame>,
) -> Result<u32, Error> {
    let Some(method) = METHOD else { return core::hint::black_box(Ok(0)) };
    let problem = Problem::new(addresses, Costs { mu, alpha, beta }, s)?;
    let emit = |frame| frames.next().into_iter().for_each(|place| *place = frame);
    match method {
        "exact" => problem.exact(buffers.lasts, buffers.queue, emit),
        "gr1" => Ok(problem.gr1(emit)),
        "gr2" => Ok(problem.gr2(emit)),
        "hr" => problem.hr(buffers.levels, emit),
        "one-pass" => Ok(problem.one_pass(emit)),
        _ => unreachable!(),
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let [mu, alpha, beta, s, entries, n] = [(); 6].map(|()| host::receive());
    let (entries, n) = (usize::from(entries), usize::from(n));
    let mut addresses = [0; MOST_REGISTERS];
    addresses[..n].fill_with(host::receive);

    let (mut lasts, mut frames) = ([0; MOST_REGISTERS], [[0; 2]; MOST_REGISTERS]);
    let (mut queue, mut levels) = ([End::EMPTY; MOST_ENTRIES], [Level::EMPTY; MOST_ENTRIES]);
    let (lasts, queue, levels) = (&mut lasts[..n], &mut queue[..entries], &mut levels[..entries]);
    let lent = match METHOD {
        Some("exact") => size_of_val(lasts) + size_of_val(queue),
        Some("hr") => size_of_val(levels),
        _ => 0,
    };
    let (mut buffers, mut unused) = (Buffers { lasts, queue, levels }, frames.iter_mut());
    let time =
        host::measure(|| solve(&addresses[..n], [mu, alpha, beta, s], &mut buffers, &mut unused));
    let count = MOST_REGISTERS - unused.len();

    host::send(lent as u32);
    host::send(time.err().map_or(0, |error| error as u32 + 1));
    host::send(time.unwrap_or(0));
    frames[..count].as_flattened().iter().for_each(|&address| host::send(address.into()));
    host::halt()
}

/// The answer is then missing, which fails the measurement.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    host::halt()
}
