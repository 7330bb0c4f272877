//! A sweep from Rust: the heave of a floating rectangle.
//!
//! `cargo run --release --example sweep [MESH]`

use xfem::{Analysis, Mass, Mesh, Settings};

fn main() -> xfem::Result<()> {
    let path = std::env::args().nth(1);
    let mesh = Mesh::read(path.as_deref().unwrap_or("meshes/rectangle.msh"))?;

    let mut settings = Settings::default();
    settings.omega = (4..=16).map(|quarters| 0.25 * f64::from(quarters)).collect();
    settings.body.mass = Some(Mass::Auto);

    let run = Analysis::new(&mesh, &settings)?.run()?;
    for warning in &run.results.warnings {
        eprintln!("warning[{}]: {}", warning.code, warning.message);
    }
    println!("omega [rad/s]  added mass [kg/m]  heave [m/m]");
    for frequency in &run.results.frequencies {
        let heave = frequency.floating.as_ref().map_or(0.0, |floating| floating.rao[1].norm());
        println!("{:13.2}  {:17.2}  {heave:11.4}", frequency.omega, frequency.added_mass[1][1]);
    }

    // The report and the tables, with ParaView fields at the first frequency.
    run.write("sweep-results", &[0])
}
