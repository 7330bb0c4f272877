//! What users get: files, fields, exports, studies and messages.

mod codes;
mod exports;
mod fields;
mod files;
mod mesh_studies;
mod retardation;
mod studies;
