//! Pieces and seams with their tongues and sockets.

use super::placer::{Placer, Sockets};
use super::sizes::tongues;
use super::tongue::{profile, stood_on};
use crate::finish::rings::rings_mut;
use crate::finish::seams::{Seams, opposite};
use crate::geometry::{Contour, Path, Point, Segment, Shape, Vertex};
use crate::model::{Finishing, Joint, JointKind, PartPlan, Rules};

/// The tongues or keys of one part.
pub struct Joints<'a> {
    seams: &'a Seams,
    joint: &'a Joint,
    /// For each side, the sockets that its piece has there.
    sockets: Vec<Sockets>,
}

/// A loose key, lying in its two sockets.
pub struct Key {
    pub outline: Contour,
    /// The unit vector along its length, which is across the seam.
    pub along: Point,
    /// The indices of the pieces that it joins.
    pub pieces: [usize; 2],
}

impl<'a> Joints<'a> {
    /// `pieces` are the plan's with any trim.
    pub fn place(
        seams: &'a Seams,
        split: &PartPlan,
        pieces: &[&Shape],
        rules: &Rules,
        joint: &'a Joint,
        finishing: &Finishing,
    ) -> Self {
        let tool_diameter = finishing.tool_diameter.map_or(0.0, |diameter| diameter.max(rules.kerf));
        let tongues = tongues(joint, split, rules, tool_diameter);
        let placer = Placer::new(seams, split, pieces, rules, joint, &tongues);
        Self { seams, joint, sockets: placer.place_sockets(finishing.keeps_tongue_side) }
    }

    /// The seam of this side from end to end, without clearance: one path around its tongues, or the stretches between
    /// its keys and their outlines.
    pub fn seam(&self, side: usize) -> Vec<Path> {
        let line = self.seams.sides[side].line;
        if self.joint.kind != JointKind::Key {
            let mut vertices = vec![Vertex::new(line.from, 0.0)];
            vertices.extend(self.detour(side, 0.0));
            vertices.push(Vertex::new(line.to, 0.0));
            return vec![Path { vertices, closed: false }];
        }
        let mut paths: Vec<Path> = self.keys(side).into_iter().map(|key| key.outline.into()).collect();
        let mut from = line.from;
        for half in self.profiles(side, 0.0) {
            paths.push(Path::polyline([from, half.vertices[0].point]));
            from = half.vertices[half.vertices.len() - 1].point;
        }
        paths.push(Path::polyline([from, line.to]));
        paths
    }

    /// The loose keys along this side, in order.
    pub fn keys(&self, side: usize) -> Vec<Key> {
        if self.joint.kind != JointKind::Key {
            return Vec::new();
        }
        let own = self.seams.sides[side];
        let key = |(near, far): (Path, Path)| Key {
            // Each half ends where the other starts.
            outline: Contour::from_segments(near.segments().chain(far.segments())).wound(true),
            along: own.line.chord().unit().left(),
            pieces: [own.piece, self.seams.neighbour(side)],
        };
        let far_halves = self.profiles(opposite(side), 0.0).into_iter().rev();
        self.profiles(side, 0.0).into_iter().zip(far_halves).map(key).collect()
    }

    pub fn is_straight(&self, side: usize) -> bool {
        self.sockets[side].places.is_empty() && self.sockets[opposite(side)].places.is_empty()
    }

    /// The vertices that tongues and sockets add to a piece along this side.
    pub fn vertices(&self, side: usize) -> Vec<Vertex> {
        self.detour(side, self.joint.clearance)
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

    /// The way along a side, between its ends: through its sockets with this `clearance`, or around its tongues.
    fn detour(&self, side: usize, clearance: f64) -> Vec<Vertex> {
        if !self.sockets[side].places.is_empty() {
            return self.profiles(side, clearance).into_iter().flat_map(|socket| socket.vertices).collect();
        }
        let mut vertices = Vec::new();
        // Tongues are measured along the other side, which runs the other way.
        for tongue in self.profiles(opposite(side), 0.0).iter().rev() {
            let backwards: Vec<Segment> = tongue.segments().rev().map(|segment| segment.reversed()).collect();
            vertices.extend(Path::from_segments(&backwards).vertices);
        }
        vertices
    }

    /// Each socket of a side in the drawing's frame, in order.
    fn profiles(&self, side: usize, clearance: f64) -> Vec<Path> {
        let Sockets { size, places } = &self.sockets[side];
        if places.is_empty() {
            return Vec::new();
        }
        let socket = profile(&Joint::new(self.joint.kind, *size), clearance);
        places.iter().map(|&place| stood_on(&socket, self.seams.sides[side].line, place)).collect()
    }
}
