//! Pieces and seams with their tongues and sockets.

use super::placer::Placer;
use super::tongue::{profile, stood_on};
use crate::finish::rings::rings_mut;
use crate::finish::seams::{Seams, opposite};
use crate::geometry::{Contour, Path, Segment, Shape, Vertex};
use crate::model::{Finishing, Joint, PartPlan, Rules};

/// The tongues of one part.
pub struct Joints<'a> {
    seams: &'a Seams,
    tongue: Path,
    /// The tongue's profile, grown by the clearance.
    socket: Path,
    /// For each side, the distances along it of the sockets that its piece has there, in order.
    sockets: Vec<Vec<f64>>,
}

impl<'a> Joints<'a> {
    pub fn place(seams: &'a Seams, split: &PartPlan, rules: &Rules, joint: &Joint, finishing: &Finishing) -> Self {
        let tongue = profile(joint, 0.0);
        let socket = profile(joint, joint.clearance);
        let tool_diameter = finishing.tool_diameter.map_or(0.0, |diameter| diameter.max(rules.kerf));
        let placer = Placer::new(seams, split, rules, joint, tool_diameter);
        let sockets =
            if finishing.keeps_tongue_side { placer.place_sockets_as_counted() } else { placer.place_sockets() };
        Self { seams, tongue, socket, sockets }
    }

    /// The seam of this side from end to end, with its tongues but without clearance.
    pub fn seam(&self, side: usize) -> Path {
        let line = self.seams.sides[side].line;
        let mut vertices = vec![Vertex::new(line.from, 0.0)];
        vertices.extend(self.detour(side, &self.tongue));
        vertices.push(Vertex::new(line.to, 0.0));
        Path { vertices, closed: false }
    }

    pub fn is_straight(&self, side: usize) -> bool {
        self.sockets[side].is_empty() && self.sockets[opposite(side)].is_empty()
    }

    /// The vertices that tongues and sockets add to a piece along this side.
    pub fn vertices(&self, side: usize) -> Vec<Vertex> {
        self.detour(side, &self.socket)
    }

    /// The piece with its tongues and sockets.
    pub fn shape(&self, piece: usize) -> Shape {
        let mut shape = self.seams.shapes[piece].clone();
        // The sides are in the order of the contours, so one pass meets them all.
        let mut sides = self.seams.of_piece[piece].iter().copied().peekable();
        for (ring, contour) in rings_mut(&mut shape).enumerate() {
            let mut vertices = Vec::new();
            for (edge, &vertex) in contour.vertices.iter().enumerate() {
                vertices.push(vertex);
                let is_here =
                    |&side: &usize| self.seams.sides[side].ring == ring && self.seams.sides[side].edge == edge;
                while let Some(side) = sides.next_if(is_here) {
                    vertices.extend(self.vertices(side));
                }
            }
            *contour = Contour { vertices };
        }
        shape
    }

    /// The way along a side, between its ends: through its sockets of this profile, or around its tongues.
    fn detour(&self, side: usize, socket: &Path) -> Vec<Vertex> {
        let other = opposite(side);
        debug_assert!(self.sockets[side].is_empty() || self.sockets[other].is_empty(), "one piece has all the tongues");
        let mut vertices = Vec::new();
        for &place in &self.sockets[side] {
            vertices.extend(stood_on(socket, self.seams.sides[side].line, place).vertices);
        }
        // Tongues are measured along the other side, which runs the other way.
        for &place in self.sockets[other].iter().rev() {
            let tongue = stood_on(&self.tongue, self.seams.sides[other].line, place);
            let backwards: Vec<Segment> = tongue.segments().rev().map(|segment| segment.reversed()).collect();
            vertices.extend(Path::from_segments(&backwards).vertices);
        }
        vertices
    }
}
