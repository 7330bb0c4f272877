//! Wave loads on 2D sections with sharp edges, by extended finite elements.
//!
//! Read a [`Mesh`] of the water, choose [`Settings`], make an [`Analysis`] and run it. The
//! [`Run`] holds the [`results`], and can write them as the `xfem` command does.
//!
//! ```
//! use xfem::{Analysis, Mesh, Settings};
//!
//! let mesh = Mesh::read("meshes/rectangle.msh")?;
//! let mut settings = Settings::default();
//! settings.omega = vec![1.566];
//! let results = Analysis::new(&mesh, &settings)?.run()?.results;
//!
//! let entry = &results.frequencies[0];
//! println!("added mass in heave: {:.1} kg/m", entry.added_mass[1][1]);
//! assert!(entry.error_estimate.unwrap().linear < 1e-6);
//! assert!(results.warnings.is_empty());
//! # Ok::<(), xfem::Error>(())
//! ```
//!
//! Give a body a mass, and it floats. In long waves it rides the surface:
//!
//! ```
//! # use xfem::{Analysis, Mass, Mesh, Settings};
//! # let mesh = Mesh::read("meshes/rectangle.msh")?;
//! let mut settings = Settings::default();
//! settings.omega = vec![0.2];
//! settings.body.mass = Some(Mass::Auto);
//! let results = Analysis::new(&mesh, &settings)?.run()?.results;
//!
//! let heave = results.frequencies[0].floating.as_ref().unwrap().rao[1];
//! assert!((heave.norm() - 1.0).abs() < 0.01);
//! # Ok::<(), xfem::Error>(())
//! ```
//!
//! A [`Case`] opens whatever the command does: a mesh, a `.geo` script, offsets, a stock shape or
//! a case file. Its [`Log`] keeps the warnings and notes, which often explain a failure:
//!
//! ```
//! let mut case = xfem::Case::open("meshes/square.msh")?;
//! case.settings.omega = vec![1.0];
//! case.settings.probes = vec![[1e3, 0.0]];
//! let mut log = xfem::Log::default();
//! assert_eq!(case.analysis(&mut log).err().unwrap().code, "probe-misplaced");
//! assert!(log.notes.iter().any(|note| note.code == "frequencies-ignored"));
//! # Ok::<(), xfem::Error>(())
//! ```
//!
//! Every [`Error`] has a stable code, and a message that says what to do:
//!
//! ```
//! let error = xfem::Mesh::from_bytes(b"Point(1) = {0, 0, 0};").unwrap_err();
//! assert_eq!(error.code, "not-a-mesh");
//! ```
#![forbid(unsafe_code)]
#![warn(missing_docs)]
// Studies, the paper and `check` are reached only through the command.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod diagnostics;
mod settings;
mod stop;

pub mod results;

mod modes;

mod quantities;

mod linalg;

mod element;

mod quadrature;

mod waves;

mod mesh;

mod domain;

mod equation;

mod space;

mod boundary;

mod assembly;

mod solve;

mod hydrodynamics;

mod pair_loads;

mod model;

mod hydro;

mod response;

mod analysis;

mod input;

mod output;

mod stock;

mod case;

mod paper;

mod study;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod bindings;

pub use analysis::{Analysis, Run};
pub use case::Case;
pub use diagnostics::{Error, Log, Message, Progress, Result};
pub use mesh::Mesh;
pub use settings::{
    AnchorLine, Body, Chamber, Element, Enrich, Export, Joint, JointKind, Mass, MeanForce, Mooring,
    QtfKind, Radiation, Scatter, ScatterPeriod, Sea, Settings, Side, Solver, Spectrum, SteadyForce,
    TakeOff, TakeOffDamping, Unit,
};
