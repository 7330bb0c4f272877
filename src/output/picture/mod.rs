//! A picture of a domain, in panels: the whole water, the bodies, and details too small for those.

mod devices;
mod panel;
mod views;
mod vortices;

use std::fmt::Write;

use self::devices::{CHAMBER, JOINT};
use self::panel::{CORNER, ENRICHED, LOSS, MOORING, PART, PROBE, TOO_FINE, colour};
use self::views::{PANEL_SIZE, views};
use self::vortices::VORTEX;
pub(crate) use self::vortices::{DrawnVortex, drawn_vortices};
use super::boundary::{loops, role_name};
use super::markup::escaped;
use crate::domain::{Domain, Role};
use crate::element::Point;
use crate::results::Corner;
use crate::settings::Settings;

/// The layout of a file of its own, in pixels.
const PANELS_ACROSS: usize = 2;
const KEYS_ACROSS: usize = 6;
const GAP: usize = 12;
const LINE: usize = 22;

pub(crate) struct Picture<'a> {
    pub domain: &'a Domain,
    pub corners: &'a [Corner],
    /// For each cell, whether it carries corner functions. Empty if none does.
    pub enriched: &'a [bool],
    /// The settings give the mooring lines, the losses, the parts and the probes.
    pub settings: &'a Settings,
    /// Empty if none are shed.
    pub vortices: &'a [DrawnVortex],
}

impl Picture<'_> {
    /// Each panel's caption, and its `svg` element from the `viewBox` on, without the end tag.
    fn panels(&self) -> Vec<(String, String)> {
        let loops = loops(self.domain);
        let joints: Vec<Point> = self.settings.joints.values().map(|it| it.point.into()).collect();
        let views = views(self.domain, self.corners, &joints).into_iter();
        views.map(|(caption, view)| (caption, self.panel(&loops, &view))).collect()
    }

    fn groups_with_losses(&self) -> impl Iterator<Item = &String> {
        let Settings { porous, reflection, surface_damping, .. } = self.settings;
        porous.keys().chain(reflection.keys()).chain(surface_damping.keys())
    }

    /// What each colour stands for.
    fn key(&self) -> Vec<(String, &'static str)> {
        let mut roles: Vec<Role> = Vec::new();
        for face in &self.domain.faces {
            roles.extend((!roles.contains(&face.role)).then_some(face.role));
        }
        let mut key: Vec<_> =
            roles.iter().map(|&it| (role_name(self.domain, it), colour(it))).collect();
        key.sort();
        let settings = self.settings;
        key.extend((settings.line_count() > 0).then_some(("mooring line", MOORING)));
        key.extend(self.groups_with_losses().next().map(|_| ("losses", LOSS)));
        key.extend((!settings.joints.is_empty()).then_some(("joint", JOINT)));
        key.extend((!settings.chambers.is_empty()).then_some(("air chamber", CHAMBER)));
        key.extend((!settings.parts.is_empty()).then_some(("part", PART)));
        key.extend((!settings.probes.is_empty()).then_some(("probe", PROBE)));
        key.extend((!self.vortices.is_empty()).then_some(("largest vortices", VORTEX)));
        key.extend([
            ("corner", CORNER),
            ("enriched cells", ENRICHED),
            ("too fine to draw", TOO_FINE),
        ]);
        key.into_iter().map(|(name, colour)| (escaped(name), colour)).collect()
    }

    /// The picture as figures that a page can lay out to suit its width.
    pub fn to_html(&self) -> String {
        let mut html = String::from("<div class=\"panels\">\n");
        for (caption, elements) in self.panels() {
            let _ = writeln!(
                html,
                r#"<figure><figcaption>{caption}</figcaption><svg role="img" aria-label="{caption}" {elements}</svg></figure>"#
            );
        }
        html += "</div>\n<div class=\"key\">";
        for (name, colour) in self.key() {
            let _ = writeln!(
                html,
                r#"<span><svg viewBox="0 0 1 1"><rect width="1" height="1" fill="{colour}"/></svg>{name}</span>"#
            );
        }
        html + "</div>"
    }

    pub fn to_svg(&self, title: &str) -> String {
        let panels = self.panels();
        let key = self.key();
        let [panel_width, panel_height] = PANEL_SIZE;
        let step = panel_width + GAP;
        let row = panel_height + LINE + GAP;
        let key_top = 2 * LINE + row * panels.len().div_ceil(PANELS_ACROSS);
        let width = GAP + PANELS_ACROSS * step;
        let height = key_top + LINE * key.len().div_ceil(KEYS_ACROSS);
        let mut svg = format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12" role="img">
<rect width="100%" height="100%" fill="#fff"/>
<text x="{GAP}" y="{LINE}" font-size="15" font-weight="bold">{}</text>
"##,
            escaped(title)
        );
        for (index, (caption, elements)) in panels.iter().enumerate() {
            let x = GAP + index % PANELS_ACROSS * step;
            let y = 2 * LINE + index / PANELS_ACROSS * row;
            let _ = writeln!(
                svg,
                r#"<text x="{x}" y="{y}">{caption}</text><svg x="{x}" y="{}" width="{panel_width}" height="{panel_height}" {elements}</svg>"#,
                y + 7
            );
        }
        for (index, (name, colour)) in key.iter().enumerate() {
            let x = GAP + index % KEYS_ACROSS * (width / KEYS_ACROSS);
            let y = key_top + index / KEYS_ACROSS * LINE;
            let _ = writeln!(
                svg,
                r#"<rect x="{x}" y="{}" width="12" height="12" fill="{colour}"/><text x="{}" y="{y}">{name}</text>"#,
                y - 10,
                x + 17,
            );
        }
        svg + "</svg>\n"
    }
}
