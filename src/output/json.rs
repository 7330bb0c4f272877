//! `results.json`: a line for each key and for each frequency.

use std::io;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::ser::{CompactFormatter, Formatter, PrettyFormatter};

use crate::diagnostics::{Error, Result};
use crate::results::{FORMAT, Results};

impl Results {
    /// Reads a `results.json` of this or an earlier release.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        #[derive(Deserialize)]
        struct StoredFormat {
            format: u32,
        }
        let path = path.as_ref();
        let failed = |cause: &dyn std::fmt::Display, cure: &str| {
            Error::new("bad-results", format!("cannot read {}: {cause}; {cure}", path.display()))
        };
        let damaged = |cause| failed(&cause, "give a results.json as xfem wrote it");
        let bytes = std::fs::read(path).map_err(|cause| failed(&cause, "check the path"))?;
        let StoredFormat { format } = serde_json::from_slice(&bytes).map_err(damaged)?;
        if format > FORMAT {
            return Err(failed(&format_args!("it has format {format}"), "use a newer xfem"));
        }
        serde_json::from_slice(&bytes).map_err(damaged)
    }
}

pub(crate) fn to_json(value: &impl Serialize) -> String {
    let mut bytes = Vec::with_capacity(1 << 12);
    let layout = JsonLayout { depth: 0, outer: PrettyFormatter::new() };
    value
        .serialize(&mut serde_json::Serializer::with_formatter(&mut bytes, layout))
        .expect("every key is a string");
    bytes.push(b'\n');
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

/// Indents the two outer levels only: a line for every number would be four times the size.
struct JsonLayout {
    depth: usize,
    outer: PrettyFormatter<'static>,
}

macro_rules! by_depth {
    ($($method:ident($($first:ident)?), enter $enter:literal, leave $leave:literal;)*) => {$(
        fn $method<W>(&mut self, writer: &mut W $(, $first: bool)?) -> io::Result<()>
        where
            W: ?Sized + io::Write,
        {
            self.depth += $enter;
            let is_outer = self.depth <= 2;
            self.depth -= $leave;
            if is_outer {
                self.outer.$method(writer $(, $first)?)
            } else {
                CompactFormatter.$method(writer $(, $first)?)
            }
        }
    )*};
}

impl Formatter for JsonLayout {
    by_depth! {
        begin_array(), enter 1, leave 0;
        end_array(), enter 0, leave 1;
        begin_array_value(first), enter 0, leave 0;
        end_array_value(), enter 0, leave 0;
        begin_object(), enter 1, leave 0;
        end_object(), enter 0, leave 1;
        begin_object_key(first), enter 0, leave 0;
        begin_object_value(), enter 0, leave 0;
        end_object_value(), enter 0, leave 0;
    }
}
