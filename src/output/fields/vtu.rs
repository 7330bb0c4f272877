//! An unstructured grid in VTK's XML format, as ParaView, VTK, PyVista and meshio all read it.

use vtkio::model::{
    Attributes, ByteOrder, CellType, Cells, DataSet, UnstructuredGridPiece, Version, VertexNumbers,
    Vtk,
};
use vtkio::xml::Compressor;

use crate::diagnostics::{Error, Result};

/// The cell arrays are those of the quadrilaterals, then those of the triangles: meshio makes a
/// block of each unbroken run of one shape.
pub(super) fn vtu(
    points: &[[f64; 3]],
    quads: impl Iterator<Item = [usize; 4]>,
    triangles: impl Iterator<Item = [usize; 3]>,
    data: Attributes,
) -> Result<Vec<u8>> {
    let mut connectivity = Vec::new();
    let mut offsets = Vec::new();
    let mut types = Vec::new();
    let mut add = |points: &[usize], kind| {
        connectivity.extend(points.iter().map(|&point| point as u64));
        offsets.push(connectivity.len() as u64);
        types.push(kind);
    };
    quads.for_each(|quad| add(&quad, CellType::Quad));
    triangles.for_each(|triangle| add(&triangle, CellType::Triangle));
    let piece = UnstructuredGridPiece {
        points: points.as_flattened().to_vec().into(),
        cells: Cells { cell_verts: VertexNumbers::XML { connectivity, offsets }, types },
        data,
    };
    let model = Vtk {
        version: Version::new_xml(1, 0),
        title: String::new(),
        byte_order: ByteOrder::LittleEndian,
        data: DataSet::inline(piece),
        file_path: None,
    };
    let mut bytes = Vec::new();
    // meshio has no LZ4, and zlib is slow for the little that it gains on floating-point numbers.
    let file = model.try_into_xml_format(Compressor::None, 0);
    file.and_then(|file| file.write(&mut bytes)).map_err(|cause| {
        Error::new("cannot-write", format!("cannot encode the fields: {cause}; try --fields none"))
    })?;
    declare_indices_signed(&mut bytes);
    Ok(bytes)
}

/// The text of a `.pvd` file that lists these `DataSet` elements.
pub(super) fn collection(data_sets: &str) -> String {
    format!(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n  <Collection>\n{data_sets}  </Collection>\n</VTKFile>\n"
    )
}

/// vtkio writes indices only as unsigned numbers, which meshio turns into floats. Their bytes are
/// the same either way, and no other array has that type.
fn declare_indices_signed(file: &mut [u8]) {
    let unsigned = br#"Array type="UInt64""#;
    let signed = br#"Array type="Int64" "#;
    for start in memchr::memmem::find_iter(file, unsigned).collect::<Vec<_>>() {
        file[start..start + signed.len()].copy_from_slice(signed);
    }
}
