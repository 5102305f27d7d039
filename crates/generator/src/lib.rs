//! Seeded sets of register addresses, like the benchmark of Bożek and Rzonca (2023).
//!
//! An instance depends only on the seed, layout, density, its size and its number. Sampling uses
//! nothing but ChaCha's raw output, so no library update can change it.
//!
//! ```
//! use regframe_generator::{Generator, Layout};
//!
//! let generator = Generator::new(1, Layout::Uniform, 0.1)?;
//! let registers = generator.registers(35, 1)?;
//! assert_eq!(registers.len(), 35);
//! assert!(registers.is_sorted() && registers[34] < 350);
//! # Ok::<(), regframe_generator::Error>(())
//! ```

mod layout;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

pub use layout::Layout;

/// The sizes of the paper's six sets.
pub const PAPER_SIZES: [u32; 6] = [35, 100, 200, 300, 400, 500];
/// The instances in each of them.
pub const PAPER_COUNT: u32 = 10;
/// Our reading of the paper, which gives no address range: n registers among 10n addresses.
pub const DEFAULT_DENSITY: f64 = 0.1;
/// The most registers in an instance.
pub const MAX_SIZE: u32 = 1_000_000;

/// A setting that is out of range.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The density is not a usable fraction.
    #[error("density is {0}; give the share of addresses that are wanted, from 0.001 to 1")]
    Density(f64),
    /// The size is zero or too large.
    #[error("size is {0}; an instance has from 1 to {MAX_SIZE} registers")]
    Size(u32),
    /// No layout has this name.
    #[error("there is no layout `{0}`; choose uniform or clustered")]
    Layout(String),
}

/// A family of instances.
#[derive(Debug, Clone, Copy)]
pub struct Generator {
    seed: u64,
    layout: Layout,
    density: f64,
}

impl Generator {
    /// Instances of n registers will lie in the first n / `density` addresses.
    pub fn new(seed: u64, layout: Layout, density: f64) -> Result<Self, Error> {
        if !(0.001..=1.0).contains(&density) {
            return Err(Error::Density(density));
        }
        Ok(Self { seed, layout, density })
    }

    /// The ascending addresses of instance `number` among those of `size` registers.
    pub fn registers(&self, size: u32, number: u32) -> Result<Vec<u32>, Error> {
        if !(1..=MAX_SIZE).contains(&size) {
            return Err(Error::Size(size));
        }
        let range = (f64::from(size) / self.density).round() as u32;
        let mut key = [0; 32];
        key[..8].copy_from_slice(&self.seed.to_le_bytes());
        for (slot, part) in key[8..].chunks_mut(4).zip([size, number, range]) {
            slot.copy_from_slice(&part.to_le_bytes());
        }
        Ok(self.layout.draw(size, range, &mut ChaCha8Rng::from_seed(key)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn neighbours(registers: &[u32]) -> usize {
        registers.windows(2).filter(|pair| pair[1] == pair[0] + 1).count()
    }

    #[test]
    fn addresses_are_distinct_and_in_range() {
        for layout in [Layout::Uniform, Layout::Clustered] {
            for (size, density, range) in
                [(1, 1.0, 1), (50, 1.0, 50), (99, 0.5, 198), (7, 0.001, 7000)]
            {
                let registers =
                    Generator::new(3, layout, density).unwrap().registers(size, 1).unwrap();
                assert_eq!(registers.len(), size as usize);
                assert!(
                    registers.is_sorted_by(|a, b| a < b) && registers.iter().all(|&r| r < range)
                );
            }
        }
    }

    #[test]
    fn every_address_is_as_likely_as_any_other() {
        let generator = Generator::new(1, Layout::Uniform, 0.25).unwrap();
        let mut hits = [0; 20];
        (1..=4000)
            .flat_map(|k| generator.registers(5, k).unwrap())
            .for_each(|r| hits[r as usize] += 1);
        // The mean is 1000, and the standard deviation 27.
        assert!(hits.iter().all(|count| (890..1110).contains(count)), "{hits:?}");
    }

    #[test]
    fn clusters_are_runs_of_about_eight() {
        let draw = |layout| Generator::new(1, layout, 0.1).unwrap().registers(8000, 1).unwrap();
        assert!((6900..7100).contains(&neighbours(&draw(Layout::Clustered))));
        assert!((700..900).contains(&neighbours(&draw(Layout::Uniform))));
    }

    #[test]
    fn bad_settings_are_refused() {
        for density in [0.0, -1.0, 1.5, f64::NAN] {
            assert!(Generator::new(1, Layout::Uniform, density).is_err());
        }
        let generator = Generator::new(1, Layout::Uniform, 0.1).unwrap();
        assert_eq!(generator.registers(0, 1), Err(Error::Size(0)));
        assert_eq!(generator.registers(u32::MAX, 1), Err(Error::Size(u32::MAX)));
    }
}
