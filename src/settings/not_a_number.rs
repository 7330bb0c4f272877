//! A number that does not apply, in a field that is no `Option`: NaN here, and left out of JSON.

pub fn value() -> f64 {
    f64::NAN
}

pub fn is(value: &f64) -> bool {
    value.is_nan()
}
