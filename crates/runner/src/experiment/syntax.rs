//! Shapes and checks that all tables of an experiment file share.

use std::collections::BTreeSet;
use std::fmt;
use std::marker::PhantomData;

use anyhow::{Result, ensure};
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, Deserialize, Deserializer, IntoDeserializer};

/// Refuses a list that is empty or names something twice.
pub fn check_list<T: Ord + fmt::Display>(key: &str, items: &[T]) -> Result<()> {
    ensure!(!items.is_empty(), "`{key}` is empty; list at least one, or leave it out");
    let mut seen = BTreeSet::new();
    for item in items {
        ensure!(seen.insert(item), "`{key}` lists {item} twice; keep one");
    }
    Ok(())
}

/// Refuses a name that would break a row or a chart.
pub fn check_name(key: &str, name: &str) -> Result<()> {
    let plain = !name.trim().is_empty() && !name.contains(char::is_control);
    ensure!(plain, "`{key}` is {name:?}; give one line of text");
    Ok(())
}

/// A table, a number or a text, or a list of them. An untagged enum would hide the errors inside.
pub struct OneOrMany<T>(pub Vec<T>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for OneOrMany<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Visitor(PhantomData)).map(Self)
    }
}

struct Visitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> de::Visitor<'de> for Visitor<T> {
    type Value = Vec<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a table for `instances`, a whole number for `count` or `iterations`, a time for `time_limit`, or a list of them")
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Vec<T>, E> {
        Ok(vec![T::deserialize(number.into_deserializer())?])
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Vec<T>, E> {
        Ok(vec![T::deserialize(text.into_deserializer())?])
    }

    fn visit_map<A: de::MapAccess<'de>>(self, table: A) -> Result<Vec<T>, A::Error> {
        Ok(vec![T::deserialize(MapAccessDeserializer::new(table))?])
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, list: A) -> Result<Vec<T>, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(list))
    }
}

/// A number, word or truth value, as a command line would have it.
pub fn word(value: &toml::Value) -> Option<String> {
    match value {
        toml::Value::String(text) => Some(text.clone()),
        toml::Value::Integer(_) | toml::Value::Float(_) | toml::Value::Boolean(_) => {
            Some(value.to_string())
        }
        _ => None,
    }
}
