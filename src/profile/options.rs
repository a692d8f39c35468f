//! A profile's settings to the options of each stage, through the builders that the command uses too.

use super::settings::{Angles, MachineKind, Settings};
use crate::cam::{GcodeOptions, Knife, Laser, Machine, Plasma, Router};
use crate::export::Export;
use crate::import::Reading;
use crate::model::{Goal, Joint, Rules, Tiling, Unit};

/// A builder on which a step is taken only if the profile has its value, so that the defaults stay in one place.
trait Optional: Sized {
    fn with_given<T>(self, value: Option<T>, step: impl FnOnce(Self, T) -> Self) -> Self {
        match value {
            Some(value) => step(self, value),
            None => self,
        }
    }
}

impl<Builder> Optional for Builder {}

/// `stock` are the rules that say nothing but the width, or the rack.
pub fn rules(settings: &Settings, stock: Rules) -> Rules {
    let rules = stock
        .with_given(settings.length.filter(|length| length.is_finite()), Rules::with_length)
        .with_given(settings.grain.clone(), with_grain)
        .with_given(settings.report_units, Rules::with_report_units)
        .with_same_grain(settings.same_grain)
        .with_given(settings.cuts.clone(), with_cuts)
        .with_given(tiling(settings), Rules::with_tiling)
        .with_given(settings.plies, Rules::with_plies)
        .with_repeat(settings.repeat[0])
        .with_repeat_across(settings.repeat[1])
        .with_half_drop(settings.half_drop)
        .with_guillotine(settings.guillotine)
        .with_given(settings.min_neck, Rules::with_min_neck)
        .with_convex_pieces(settings.convex_pieces)
        .with_given(settings.margin, Rules::with_margin)
        .with_given(settings.allowance, Rules::with_allowance)
        .with_given(settings.trim, Rules::with_trim)
        .with_given(settings.stagger, Rules::with_stagger)
        .with_given(settings.min_piece, Rules::with_min_piece)
        .with_given(settings.kerf, Rules::with_kerf);
    let Some(kind) = settings.joint else { return rules };
    let sized = settings.joint_size.map_or_else(|| rules.default_joint(kind), |size| Joint::new(kind, size));
    let joint =
        sized.with_given(settings.joint_pitch, Joint::with_pitch).with_given(settings.clearance, Joint::with_clearance);
    rules.with_joint(joint)
}

fn tiling(settings: &Settings) -> Option<Tiling> {
    let plain = if settings.feed_through { Some(Tiling::feed_through()) } else { settings.tile.then(Tiling::new) }?;
    let sized =
        plain.with_given(settings.weed_border, Tiling::with_weed_border).with_given(settings.dowel, Tiling::with_dowel);
    Some(sized.with_equal_tiles(settings.equal_tiles).with_merged_colours(settings.merge_colours))
}

fn with_grain(rules: Rules, angles: Angles) -> Rules {
    match angles {
        Angles::Square => rules.with_square_grain(),
        Angles::Given(grain) => rules.with_grain(grain),
    }
}

fn with_cuts(rules: Rules, angles: Angles) -> Rules {
    match angles {
        Angles::Square => rules.with_square_cuts(),
        Angles::Given(cuts) => rules.with_cuts(cuts),
    }
}

pub fn goal(settings: &Settings) -> Goal {
    let most_pieces = settings.most_pieces.map(|most| most as usize);
    settings.goal.unwrap_or_default().with_given(most_pieces, Goal::with_most_pieces)
}

pub fn reading(settings: &Settings) -> Reading {
    let roles = settings.role.iter();
    roles
        .fold(Reading::new(), |reading, (place, role)| reading.with_role(*place, *role))
        .with_layers(&settings.layer)
        .with_mark_layers(&settings.mark_layer)
        .with_engrave_layers(&settings.engrave_layer)
        .with_given(tiling(settings), Reading::with_tiling)
        .with_keep_out_layers(&settings.keep_out)
        .with_grain_layers(&settings.grain_layer)
        .with_seam_layers(&settings.seam_layer)
        .with_guide_layers(&settings.guide_layer)
        .with_given(settings.units, Reading::with_units)
        .with_given(settings.dpi, Reading::with_dpi)
        .with_given(settings.join, Reading::with_join)
        .with_given(settings.tolerance, Reading::with_tolerance)
        .with_given(settings.size.clone(), Reading::with_size)
        .with_parts(settings.part.iter().copied())
        .with_given(settings.copies, Reading::with_copies)
        .with_pairs(settings.pairs)
        .with_quantities(settings.quantities)
        .with_drop_frame(settings.drop_frame)
        .with_shared_edges(!settings.no_shared_edges)
        .with_counterbores(settings.counterbores)
        .with_keep_frame(settings.keep_frame)
        .with_stitch_lines(settings.stitch_lines)
        .with_cut_dashed(settings.cut_dashed)
        .with_divide(settings.divide)
}

pub fn export(settings: &Settings) -> Export {
    let colours = settings.layer_colour.iter();
    colours
        .fold(Export::default(), |export, (layer, colour)| export.with_layer_colour(layer, *colour))
        .with_given(settings.labels, Export::with_label_place)
        .with_dxf_inches(settings.dxf_units == Some(Unit::Inch))
        .with_given(settings.stroke_width, Export::with_stroke_width)
        .with_colours_as_layers(settings.colours_as_layers)
        .with_given(settings.layout, Export::with_layout)
        .with_given(settings.spacing, Export::with_spacing)
        .with_one_way(settings.one_way)
        .with_labels(!settings.no_labels)
        .with_given(settings.paper, Export::with_paper)
        .with_given(settings.curves, Export::with_curves)
        .with_given(settings.dxf_version, Export::with_dxf_version)
        .with_given(settings.tool_diameter, Export::with_tool_diameter)
}

pub fn machine(settings: &Settings) -> Option<Machine> {
    settings.machine.map(|kind| match kind {
        MachineKind::Laser => laser(settings).into(),
        MachineKind::Router(controller) => router(settings).with_controller(controller).into(),
        MachineKind::Plasma => plasma(settings).into(),
    })
}

pub fn knife(settings: &Settings) -> Knife {
    Knife::new()
        .with_given(settings.blade_offset, Knife::with_blade_offset)
        .with_given(settings.overcut, Knife::with_overcut)
        .with_given(settings.mark_pen, Knife::with_mark_pen)
}

fn laser(settings: &Settings) -> Laser {
    Laser::new()
        .with_given(settings.feed, Laser::with_feed)
        .with_given(settings.power, Laser::with_power)
        .with_given(settings.passes, Laser::with_passes)
        .with_given(settings.mark_power, Laser::with_mark_power)
        .with_given(settings.mark_feed, Laser::with_mark_feed)
        .with_given(settings.full_power, Laser::with_full_power)
        .with_given(settings.tabs, Laser::with_tabs)
        .with_given(settings.tab_width, Laser::with_tab_width)
        .with_given(settings.tab_spacing, Laser::with_tab_spacing)
        .with_options(gcode_options(settings))
}

fn router(settings: &Settings) -> Router {
    Router::new()
        .with_given(settings.depth, Router::with_depth)
        .with_given(settings.pass_depth, Router::with_pass_depth)
        .with_given(settings.feed, Router::with_feed)
        .with_given(settings.spindle, Router::with_spindle)
        .with_given(settings.plunge_feed, Router::with_plunge_feed)
        .with_given(settings.safe_height, Router::with_safe_height)
        .with_given(settings.mark_depth, Router::with_mark_depth)
        .with_given(settings.mark_feed, Router::with_mark_feed)
        .with_given(settings.tabs, Router::with_tabs)
        .with_given(settings.tab_width, Router::with_tab_width)
        .with_given(settings.tab_height, Router::with_tab_height)
        .with_given(settings.tab_spacing, Router::with_tab_spacing)
        .with_given(settings.ramp_angle, Router::with_ramp_angle)
        .with_given(settings.lead_in, Router::with_lead_in)
        .with_given(settings.finish_pass, Router::with_finish_pass)
        .with_climb(settings.climb)
        .with_options(gcode_options(settings))
}

fn plasma(settings: &Settings) -> Plasma {
    Plasma::new()
        .with_given(settings.feed, Plasma::with_feed)
        .with_given(settings.pierce_delay.map(|delay| delay.as_secs_f64()), Plasma::with_pierce_delay)
        .with_given(settings.lead_in, Plasma::with_lead_in)
        .with_options(gcode_options(settings))
}

fn gcode_options(settings: &Settings) -> GcodeOptions {
    GcodeOptions::new()
        .with_inches(settings.gcode_units == Some(Unit::Inch))
        .with_air_assist(settings.air_assist)
        .with_given(settings.park, GcodeOptions::with_park)
        .with_given(settings.start_gcode.as_ref(), GcodeOptions::with_start)
        .with_given(settings.end_gcode.as_ref(), GcodeOptions::with_end)
}
