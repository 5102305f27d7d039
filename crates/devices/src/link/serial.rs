//! A serial port, set up for RTU.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use regframe_output::terminal::say;
use serial2_tokio::{SerialPort, Settings, StopBits};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Parity {
    None,
    Even,
    Odd,
}

/// What follows the start bit and the eight data bits of a character.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Character {
    pub parity: Parity,
    stop_bits: u8,
}

impl Character {
    /// Completes what is stated. The specification's default is 8E1, and 10 bits mean 8N1.
    pub fn new(parity: Option<Parity>, stop_bits: Option<u8>, bits: Option<u8>) -> Result<Self> {
        let parities = parity.map_or(vec![Parity::Even, Parity::None], |parity| vec![parity]);
        let all =
            parities.into_iter().flat_map(|parity| [1, 2].map(|n| Self { parity, stop_bits: n }));
        let mut fitting = all.filter(|character| {
            stop_bits.is_none_or(|stated| stated == character.stop_bits)
                && bits.is_none_or(|stated| stated == character.bits())
        });
        let Some(character) = fitting.next() else {
            bail!(
                "--character-bits must be 9, plus 1 unless --parity is none, plus --stop-bits; \
                 correct one of them"
            );
        };
        Ok(character)
    }

    pub fn bits(self) -> u8 {
        9 + u8::from(self.parity != Parity::None) + self.stop_bits
    }
}

pub fn open(path: &Path, baud: u32, character: Character) -> Result<SerialPort> {
    ensure!(!path.is_file() || cfg!(windows), "it is a file, not a serial port");
    let mut port = SerialPort::open(path, |mut settings: Settings| {
        settings.set_raw();
        settings.set_baud_rate(baud)?;
        settings.set_stop_bits(if character.stop_bits == 2 {
            StopBits::Two
        } else {
            StopBits::One
        });
        Ok(settings)
    })?;
    let mut settings = port.get_configuration()?;
    settings.set_parity(match character.parity {
        Parity::None => return Ok(port),
        Parity::Even => serial2_tokio::Parity::Even,
        Parity::Odd => serial2_tokio::Parity::Odd,
    });
    // A pseudo-terminal has no parity, and needs none.
    if port.set_configuration(&settings).is_err() {
        say(format_args!("warning: {} takes no parity; going on without it", path.display()));
    }
    Ok(port)
}

#[cfg(test)]
mod tests {
    use super::Parity::{Even, Odd};
    use super::*;

    #[test]
    fn what_is_not_stated_of_a_character_follows_from_the_rest() {
        for (stated, expected) in [
            ((None, None, None), Some((Even, 1))),
            ((None, None, Some(10)), Some((Parity::None, 1))),
            ((None, Some(2), Some(11)), Some((Parity::None, 2))),
            ((Some(Parity::None), None, None), Some((Parity::None, 1))),
            ((Some(Parity::None), None, Some(11)), Some((Parity::None, 2))),
            ((Some(Odd), Some(2), None), Some((Odd, 2))),
            ((Some(Odd), None, Some(10)), None),
            ((None, None, Some(8)), None),
        ] {
            let character = Character::new(stated.0, stated.1, stated.2).ok();
            assert_eq!(character.map(|c| (c.parity, c.stop_bits)), expected, "{stated:?}");
        }
    }
}
