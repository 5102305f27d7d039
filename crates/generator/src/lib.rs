//! Seeded benchmark instances.
