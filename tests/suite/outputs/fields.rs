//! The fields of a body of revolution, of oblique waves and of sloshing, read back.

use std::f64::consts::PI;

use vtkio::Vtk;
use vtkio::model::{Attribute, DataSet, UnstructuredGridPiece};
use xfem::{Analysis, Mesh, Settings};

use crate::support::common::{Scratch, repository};
use crate::support::sketch::Sketch;

struct Grid(UnstructuredGridPiece);

impl Grid {
    fn read(scratch: &Scratch, file: &str) -> Self {
        let DataSet::UnstructuredGrid { mut pieces, .. } =
            Vtk::import(scratch.path(file)).unwrap().data
        else {
            panic!("{file} is no unstructured grid");
        };
        Self(pieces.remove(0).into_loaded_piece_data(None).unwrap())
    }

    fn points(&self) -> Vec<[f64; 3]> {
        self.0.points.cast_into::<f64>().unwrap().as_chunks().0.to_vec()
    }

    fn array(&self, name: &str) -> Vec<f64> {
        match self.0.data.point.iter().find(|array| array.name() == name) {
            Some(Attribute::DataArray(array)) => array.data.cast_into().unwrap(),
            _ => panic!("there is no array {name}"),
        }
    }
}

fn solve_into(scratch: &Scratch, mesh: &str, change: fn(&mut Settings)) -> xfem::Run {
    let mut settings = Settings::default();
    (settings.omega, settings.order, settings.estimate) = (vec![0.8], Some(2), false);
    change(&mut settings);
    let mesh = Mesh::read(repository(mesh)).unwrap();
    let run = Analysis::new(&mesh, &settings).unwrap().run().unwrap();
    run.write(scratch.path(""), &[0]).unwrap();
    run
}

#[test]
fn a_body_of_revolution_is_shown_all_round() {
    let scratch = Scratch::new();
    let run = solve_into(&scratch, "meshes/spar.msh", |it| it.axisymmetric = true);
    assert_eq!(scratch.read("fields.pvd").matches("timestep=\"0.8\" part=").count(), 4);

    for (file, array, scale) in [
        ("surface_0001.vtu", "fixed_elevation_im", 1025.0 * 9.81),
        ("upwave_0001.vtu", "fixed_pressure_im", 1.0),
        ("hull_0001.vtu", "fixed_pressure_im", 1.0),
    ] {
        let grid = Grid::read(&scratch, file);
        let (values, mut compared) = (grid.array(array), 0);
        // The two sides of the plate differ, so a point there has no single value.
        for (&[x, y, z], value) in grid.points().iter().zip(values).step_by(37) {
            if (y + 20.0).abs() > 1e-6 {
                let azimuth = z.atan2(x).to_degrees();
                let flows = run.sample_at_azimuth(0, &[[x.hypot(z), y]], azimuth).unwrap();
                assert!((scale * value - flows[0]["fixed"].pressure.im).abs() < 0.1, "{file}");
                compared += 1;
            }
        }
        assert!(compared > 10, "{file}");
    }

    // Far to either side, the water under the crest moves along x at the speed ω of the incident wave.
    let surface = Grid::read(&scratch, "surface_0001.vtu");
    let velocities = surface.array("fixed_velocity_re");
    let at = |wanted: f64| {
        let is_there = |[x, _, z]: &[f64; 3]| {
            (x.hypot(*z) - 24.0).abs() < 1e-9 && (z.atan2(*x) - wanted).abs() < 1e-9
        };
        3 * surface.points().iter().position(is_there).unwrap()
    };
    for azimuth in [0.5 * PI, -0.5 * PI] {
        let velocity = &velocities[at(azimuth)..];
        assert!((velocity[0] - 0.8).abs() < 0.05 && velocity[2].abs() < 0.05, "{azimuth}");
    }
}

#[test]
fn at_a_heading_the_velocity_has_a_part_along_the_body() {
    let scratch = Scratch::new();
    let run = solve_into(&scratch, "meshes/rectangle.msh", |it| it.headings = vec![30.0]);
    let along = 0.5 * run.results.frequencies[0].wavenumber.unwrap();
    let grid = Grid::read(&scratch, "fields_0001.vtu");
    let velocities = grid.array("fixed_velocity_re");
    for (velocity, potential) in velocities.chunks(3).zip(grid.array("fixed_potential_im")) {
        assert!((velocity[2] - along * potential).abs() < 1e-5);
    }
    assert!(velocities.chunks(3).any(|velocity| velocity[2].abs() > 0.1));
}

#[test]
fn each_heading_has_a_series() {
    let scratch = Scratch::new();
    let options = "--omega 1,2 --heading 30,0 --order 1 --no-estimate --fields all --out out";
    scratch.run("solve", &repository("tests/data/coarse.msh"), options).succeeds();
    assert_eq!(scratch.read("out/fields.pvd"), scratch.read("out/fields_heading_0.pvd"));
    for (heading, second) in [(30, "fields_0002.vtu"), (0, "fields_0004.vtu")] {
        let series = scratch.read(&format!("out/fields_heading_{heading}.pvd"));
        assert_eq!(series.matches("<DataSet").count(), 2);
        assert!(series.contains(&format!("timestep=\"2\" file=\"{second}\"")), "{series}");
    }
}

#[test]
fn an_amplitude_is_the_greatest_value_in_a_period() {
    let scratch = Scratch::new();
    solve_into(&scratch, "tests/data/coarse.msh", |it| it.headings = vec![30.0]);
    let grid = Grid::read(&scratch, "fields_0001.vtu");
    for (amplitude, quantity, parts) in [("speed", "velocity", 3), ("pressure", "pressure", 1)] {
        let [re, im] = ["re", "im"].map(|part| grid.array(&format!("fixed_{quantity}_{part}")));
        let amplitudes = grid.array(&format!("fixed_{amplitude}_amplitude"));
        for ((re, im), amplitude) in re.chunks(parts).zip(im.chunks(parts)).zip(amplitudes) {
            let size_at = |degrees: i32| {
                let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
                re.iter().zip(im).map(|(re, im)| (re * cos - im * sin).powi(2)).sum::<f64>().sqrt()
            };
            let greatest = (0..180).map(size_at).fold(0.0, f64::max);
            assert!((greatest - amplitude).abs() <= 1e-4 * amplitude, "{greatest} {amplitude}");
        }
    }
}

#[test]
fn straight_cells_follow_the_speed_into_a_plates_edge() {
    let scratch = Scratch::new();
    scratch.run("solve", "stock:paper-plate", "--set half_width=1 --out out").succeeds();
    let grid = Grid::read(&scratch, "out/fields_0001.vtu");
    // In the plate's plane and beyond its edge, the speed is x/√(x² − 1) − 1.
    let exact = |x: f64| x / (x * x - 1.0).sqrt() - 1.0;
    let all = grid.points().into_iter().zip(grid.array("heave_speed_amplitude"));
    let mut line: Vec<(f64, f64)> = all
        .filter(|([x, y, _], _)| y.abs() < 1e-12 && (1.0..1.1).contains(x))
        .map(|([x, ..], speed)| (x, speed))
        .collect();
    line.sort_by(|a, b| a.0.total_cmp(&b.0));
    assert!(line[0].0 == 1.0 && line[0].1 > line[1].1, "the edge itself is the fastest point");
    assert!(line[1].0 < 1.001);
    for [(from, first), (to, second)] in line[1..].array_windows() {
        let half_way = 0.5 * (first + second) / exact(0.5 * (from + to));
        assert!((half_way - 1.0).abs() < 0.01, "{from}: {half_way}");
    }
}

#[test]
fn the_sloshing_modes_of_a_tank_are_standing_waves_of_unit_amplitude() {
    let water = [[0.0, -1.5], [4.0, 0.0]];
    let tank = Sketch::default().fill("fluid", water, &[]);
    let scratch = Scratch::new();
    scratch.write(
        "tank.msh",
        tank.edge("free_surface", [0.0; 2], [4.0, 0.0]).hull("wall", water).to_msh(),
    );
    let results = scratch.run("solve", "tank.msh", "--json --out out").succeeds().json();
    assert_eq!(scratch.read("out/sloshing.pvd").matches("<DataSet").count(), 8);
    for number in [1, 2, 8] {
        let grid = Grid::read(&scratch, &format!("out/sloshing_{number}.vtu"));
        let omega = results["sloshing_frequencies"][number - 1].as_f64().unwrap();
        let k = number as f64 * PI / 4.0;
        let points = grid.points();
        let pressure = grid.array("pressure");
        let displacement = grid.array("displacement");
        let sign = pressure[points.iter().position(|&at| at == [0.0; 3]).unwrap()].signum();
        for (index, [x, y, _]) in points.into_iter().enumerate() {
            let head = sign * (k * x).cos() * (k * (y + 1.5)).cosh() / (1.5 * k).cosh();
            assert!((pressure[index] / (1025.0 * 9.81) - head).abs() < 2e-3, "{number}: {x}, {y}");
            let rise = 9.81 * k / (omega * omega) * head * (k * (y + 1.5)).tanh();
            assert!((displacement[3 * index + 1] - rise).abs() < 2e-2, "{number}: {x}, {y}");
        }
    }
    scratch.run("solve", "tank.msh", "--fields none --out out").succeeds();
    assert!(!scratch.path("out/sloshing.pvd").exists());
}
