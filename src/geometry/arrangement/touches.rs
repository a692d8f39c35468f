//! Points where a hole touches another contour. Material does not hang together there, so they are nodes too.

use super::cut_graph::node_epsilon;
use super::{CutGraph, Stop};
use crate::geometry::{Contour, Point, RingIndex, Shape};

/// All touches of one shape. They depend on no cut, and finding them takes longer than tracing the pieces.
pub struct Touches {
    touches: Vec<Touch>,
    epsilon: f64,
}

struct Touch {
    point: Point,
    /// The contour and the segment on either side.
    places: [[usize; 2]; 2],
}

impl Touches {
    pub fn of(shape: &Shape) -> Self {
        if shape.holes.is_empty() {
            return Self { touches: Vec::new(), epsilon: 0.0 };
        }
        let contours: Vec<&Contour> = shape.contours().collect();
        let epsilon = node_epsilon(shape);
        Self { touches: touches(&contours, epsilon), epsilon }
    }

    /// Adds a node at each touch, with a stop on both contours.
    pub fn add_to(&self, graph: &mut CutGraph, contours: &[&Contour]) {
        for touch in &self.touches {
            add_touch(graph, contours, touch, self.epsilon);
        }
    }
}

fn touches(contours: &[&Contour], epsilon: f64) -> Vec<Touch> {
    let index = RingIndex::new(contours.iter().copied());
    let mut touches = Vec::new();
    for (hole, contour) in contours.iter().enumerate().skip(1) {
        for ((ring, other_number), other) in index.numbered_near(contour.bounds().grown(epsilon)) {
            // Each pair of contours is compared once, from the later of the two.
            if ring >= hole {
                continue;
            }
            let area = other.bounds().grown(epsilon);
            for ((own_ring, own_number), own) in index.numbered_near(area) {
                if own_ring != hole || !own.bounds().meets(area) {
                    continue;
                }
                for point in own.intersections(&other, epsilon) {
                    touches.push(Touch { point, places: [[ring, other_number], [hole, own_number]] });
                }
            }
        }
    }
    touches
}

fn add_touch(graph: &mut CutGraph, contours: &[&Contour], touch: &Touch, epsilon: f64) {
    let Touch { point, places } = *touch;
    let known = graph.stops.iter().find(|stop| graph.nodes[stop.node].distance(point) <= epsilon);
    let node = match known {
        Some(stop) => stop.node,
        None => {
            graph.nodes.push(point);
            graph.nodes.len() - 1
        }
    };
    for [contour, segment] in places {
        if !graph.stops.iter().any(|stop| stop.node == node && stop.contour == contour) {
            graph.stops.push(Stop::new(contours[contour], [contour, segment], node, point, epsilon));
        }
    }
}
