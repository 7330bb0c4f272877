//! The long wave that is bound to a group of two waves, in open water of constant depth.

use crate::waves::PropagatingMode;

pub(super) struct BoundWave {
    /// k₁ − k₂.
    pub wavenumber: f64,
    /// The frequency of the free wave that has that wavenumber.
    pub free_omega: f64,
    /// The amplitude of the free wave that has the same pressure, in the measure of Q⁻.
    pub amplitude: f64,
}

impl BoundWave {
    /// The first frequency must be the higher. The depth may be infinite.
    ///
    /// The second-order potential C cosh k(y + h)/cosh kh satisfies the surface's condition
    /// φ_tt + gφ_y = −∂|∇φ₁|²/∂t + φ₁_t ∂(φ₁_tt + gφ₁_y)/g∂y, and the amplitude is −iΩC/g.
    pub fn new([first, second]: [f64; 2], depth: f64, gravity: f64) -> Self {
        let [nu_1, nu_2] = [first, second].map(|omega| omega * omega / gravity);
        let [k_1, k_2] = [nu_1, nu_2].map(|nu| PropagatingMode::new(nu, depth).wavenumber);
        let wavenumber = k_1 - k_2;
        let omega = first - second;
        let free_squared = gravity * wavenumber * (wavenumber * depth).tanh();
        let forcing = 0.25
            * (first * (k_2 * k_2 - nu_2 * nu_2) - second * (k_1 * k_1 - nu_1 * nu_1))
            - 0.5 * omega * (k_1 * k_2 + nu_1 * nu_2);
        let amplitude =
            gravity * omega * forcing / (first * second * (free_squared - omega * omega));
        Self { wavenumber, free_omega: free_squared.sqrt(), amplitude }
    }
}

#[test]
fn a_long_group_has_the_set_down_of_longuet_higgins_and_stewart() {
    let (omega, depth, gravity) = (0.9, 8.0, 9.81);
    let mode = PropagatingMode::new(omega * omega / gravity, depth);
    let n = 0.5 * mode.group_factor();
    let group = n * omega / mode.wavenumber;
    // The mean level is −S_xx/ρ(gh − c_g²). The potential's pressure lacks Bernoulli's share of it.
    let level = -0.5 * gravity * (2.0 * n - 0.5) / (gravity * depth - group * group);
    let wanted = level + 0.5 * mode.wavenumber / (2.0 * mode.wavenumber * depth).sinh();
    let found = BoundWave::new([omega + 1e-5, omega - 1e-5], depth, gravity).amplitude;
    assert!((found / wanted - 1.0).abs() < 1e-7, "{found} {wanted}");
}
