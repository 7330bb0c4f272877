//! What users give: meshes, scripts, tables, case files and options.

mod as_saved;
mod cases;
mod headings_and_losses;
mod reader;
mod repairs;
mod requests;
mod revolved_inputs;
mod roles;
mod scripts;
mod shapes;
mod tables;
mod usage;
