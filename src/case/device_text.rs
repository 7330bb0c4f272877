//! How the options of joints, take-offs, chambers and scatter tables are read and written.

use super::definition::Case;
use super::list::{self, malformed, number};
use super::readers::{assignment, choice};
use super::writers::FlagText;
use crate::diagnostics::Result;
use crate::settings::{Chamber, Joint, JointKind, Scatter, TakeOff, TakeOffDamping};

pub(super) fn joint(case: &mut Case, text: &str) -> Result<()> {
    const FORM: &str = "NAME=hinge|slider|rigid,A,B,X,Y[,DEG]";
    let (name, value) = assignment(text, FORM)?;
    let [kind, first, second, place] = value.splitn(4, ',').map(str::trim).collect::<Vec<_>>()[..]
    else {
        return Err(malformed(format!("'{text}' does not have the form {FORM}")));
    };
    if number(second).is_ok() {
        return Err(malformed(format!(
            "'{text}' names only one body; write {FORM}, where B may be ground"
        )));
    }
    let kind = choice(kind, &JointKind::ALL.map(JointKind::name))?;
    let place = list::tuple(place, &[2, 3], "X,Y or X,Y,DEG")?;
    let joint = Joint::new(kind, [first, second], [place[0], place[1]]);
    case.settings.joints.insert(name.into(), Joint { angle: place.get(2).copied(), ..joint });
    Ok(())
}

pub(super) fn take_off(case: &mut Case, text: &str) -> Result<()> {
    const FORM: &str = "NAME=JOINT_OR_MODE,DAMPING[,STIFFNESS]";
    let (name, value) = assignment(text, FORM)?;
    let items: Vec<&str> = value.split(',').map(str::trim).collect();
    if !(2..=3).contains(&items.len()) || items[0].is_empty() {
        return Err(malformed(format!(
            "'{text}' does not have the form {FORM}, where DAMPING may be best"
        )));
    }
    let damping = match items[1].to_lowercase().as_str() {
        "best" => TakeOffDamping::Best,
        given => TakeOffDamping::Given(number(given)?),
    };
    let stiffness = items.get(2).map_or(Ok(0.0), |text| number(text))?;
    case.settings
        .ptos
        .insert(name.into(), TakeOff { stiffness, ..TakeOff::new(items[0], damping) });
    Ok(())
}

pub(super) fn chamber(case: &mut Case, text: &str) -> Result<()> {
    let (name, value) = assignment(text, "GROUP=TURBINE or GROUP=TURBINE,VOLUME")?;
    let values = list::tuple(value, &[1, 2], "TURBINE or TURBINE,VOLUME")?;
    let chamber = Chamber::new(values[0], values.get(1).copied().unwrap_or(0.0));
    case.settings.chambers.insert(name.into(), chamber);
    Ok(())
}

pub(super) fn scatter(case: &mut Case, path: &str) -> Result<()> {
    case.settings.scatter = Some(Scatter::read(path)?);
    Ok(())
}

impl FlagText for Joint {
    fn flag_text(&self) -> String {
        let place: Vec<f64> = self.point.into_iter().chain(self.angle).collect();
        format!("{},{},{}", self.kind.name(), self.bodies.join(","), place.flag_text())
    }
}

impl FlagText for TakeOff {
    fn flag_text(&self) -> String {
        let damping = match self.damping {
            TakeOffDamping::Best => "best".into(),
            TakeOffDamping::Given(damping) => damping.flag_text(),
        };
        let spring = if self.stiffness == 0.0 {
            String::new()
        } else {
            format!(",{}", self.stiffness.flag_text())
        };
        format!("{},{damping}{spring}", self.on)
    }
}

impl FlagText for Chamber {
    fn flag_text(&self) -> String {
        [self.turbine, self.volume].flag_text()
    }
}
