//! Frequencies and depths in JSON, which has no infinity: it is written `"inf"`.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Serialize, Deserialize)]
enum Written {
    #[serde(rename = "inf")]
    Infinite,
    #[serde(untagged)]
    Finite(f64),
}

impl Written {
    fn new(omega: f64) -> Self {
        if omega.is_finite() { Self::Finite(omega) } else { Self::Infinite }
    }

    fn value(self) -> f64 {
        match self {
            Self::Infinite => f64::INFINITY,
            Self::Finite(omega) => omega,
        }
    }
}

pub fn serialize<S: Serializer>(omega: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    Written::new(*omega).serialize(serializer)
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    Written::deserialize(deserializer).map(Written::value)
}

pub mod list {
    use super::*;

    pub fn serialize<S: Serializer>(omegas: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(omegas.iter().copied().map(Written::new))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
        Ok(Vec::<Written>::deserialize(deserializer)?.into_iter().map(Written::value).collect())
    }
}

pub mod optional {
    use super::*;

    pub fn serialize<S: Serializer>(value: &Option<f64>, serializer: S) -> Result<S::Ok, S::Error> {
        value.map(Written::new).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<f64>, D::Error> {
        Ok(Option::<Written>::deserialize(deserializer)?.map(Written::value))
    }
}
