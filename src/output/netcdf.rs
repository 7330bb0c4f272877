//! Labelled arrays as a NetCDF-3 file, laid out as xarray expects.

use std::cell::RefCell;
use std::io::{self, Cursor, Seek, SeekFrom, Write};
use std::rc::Rc;

use netcdf3::{DataSet, DataType, FileWriter, Version};

/// The names and shapes are the program's own, so no input can make them wrong.
const WELL_FORMED: &str = "the variables of a NetCDF export have valid names and shapes";

enum Values {
    Numbers(Vec<f64>),
    Characters(Vec<u8>),
}

/// A dimension's name and its length, which is not 0.
pub(super) type Dimension = (&'static str, usize);

pub(super) struct NetCdf {
    definition: DataSet,
    variables: Vec<(&'static str, Values)>,
}

impl NetCdf {
    pub fn new() -> Self {
        Self { definition: DataSet::new(), variables: Vec::new() }
    }

    /// The last dimension varies fastest. With no dimensions, it is a scalar.
    pub fn numbers(&mut self, name: &'static str, dimensions: &[Dimension], values: Vec<f64>) {
        self.define(name, dimensions, DataType::F64);
        self.variables.push((name, Values::Numbers(values)));
    }

    /// NetCDF-3 has no strings: each is a row of characters, padded with NULs.
    pub fn strings(&mut self, name: &'static str, dimensions: &[Dimension], values: &[String]) {
        let width = values.iter().map(String::len).max().unwrap_or(1);
        let mut characters = Vec::new();
        for (index, value) in values.iter().enumerate() {
            characters.extend(value.bytes());
            characters.resize((index + 1) * width, 0);
        }
        let along_a_string = format!("string{width}");
        let mut dimensions: Vec<(&str, usize)> = dimensions.to_vec();
        dimensions.push((&along_a_string, width));
        self.define(name, &dimensions, DataType::U8);
        // Without this, xarray gives bytes, which match no label.
        self.attribute(name, "_Encoding", "utf-8");
        self.variables.push((name, Values::Characters(characters)));
    }

    pub fn attribute(&mut self, variable: &str, name: &str, value: &str) {
        self.definition.add_var_attr_string(variable, name, value).expect(WELL_FORMED);
    }

    fn define(&mut self, name: &str, dimensions: &[(&str, usize)], kind: DataType) {
        for &(dimension, length) in dimensions {
            if !self.definition.has_dim(dimension) {
                self.definition.add_fixed_dim(dimension, length).expect(WELL_FORMED);
            }
        }
        let names: Vec<&str> = dimensions.iter().map(|dimension| dimension.0).collect();
        self.definition.add_var(name, &names, kind).expect(WELL_FORMED);
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let memory = SharedMemory::default();
        let write = || {
            let mut writer = FileWriter::open_seek_write("", Box::new(memory.clone()))?;
            writer.set_def(&self.definition, Version::Offset64Bit, 0)?;
            for (name, values) in &self.variables {
                match values {
                    Values::Numbers(numbers) => writer.write_var_f64(name, numbers)?,
                    Values::Characters(characters) => writer.write_var_u8(name, characters)?,
                }
            }
            writer.close()
        };
        write().expect(WELL_FORMED);
        memory.0.take().into_inner()
    }
}

/// The writer keeps what it writes to, so the bytes are read through a second handle.
#[derive(Clone, Debug, Default)]
struct SharedMemory(Rc<RefCell<Cursor<Vec<u8>>>>);

impl Write for SharedMemory {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for SharedMemory {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.0.borrow_mut().seek(position)
    }
}
