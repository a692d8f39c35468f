//! Lists the regions: the sets of witnesses that one piece can hold.
//!
//! Take a piece and pull taut the paths in it between its witnesses. They stay inside its placement of the stock and
//! bend only around fence posts. Slide the placement until its edges touch those paths, and, in a range of grains
//! without a length, turn it until one edge touches them twice or the range ends. Those placements are all tried.
//! Whiskers count as part of those paths.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::members::Members;
use super::taut_paths::{Post, PostSet, TautPaths};
use crate::geometry::{Directions, Point, Span};
use crate::model::Stock;
use crate::verify::proof::piece_limits::PieceLimits;
use crate::verify::proof::work_limit::charge;
use crate::work::Meter;

/// The most regions that pile up before those inside others are dropped. More is faster and takes more memory.
const MOST_UNPRUNED: usize = 400_000;
/// Each edge of a placement is moved out by this share of the slack, so that rounding loses no post. The search moves
/// its edges further, so it knows every region that is found here.
const EPSILON_SHARE: f64 = 1.0 / 16.0;

/// The work to start on the bands of one direction, and for each post to see whether an edge can touch it.
const DIRECTION_WORK: usize = 1000;
const TOUCH_WORK: usize = 10;
/// The work to test a post against a band, two bands against each other, and a grain against a range.
const POST_WORK: usize = 2;
const BAND_PAIR_WORK: usize = 3;
const RANGE_WORK: usize = 20;
/// The work for each witness to prune one region. Each comparison with another costs 1.
const WITNESS_WORK: usize = 2;

/// The regions that lie in no other.
pub fn list(
    paths: &TautPaths,
    angle_step: Option<f64>,
    limits: &PieceLimits,
    work: &Meter,
) -> Result<Vec<Members>, String> {
    let mut lister = Lister { paths, epsilon: EPSILON_SHARE * limits.slack.fit, regions: BTreeSet::new(), work };
    let Stock { width, length } = limits.stock;
    for &range in limits.grain.ranges() {
        if let Some(length) = length {
            lister.turn_sheet(range, angle_step, width, length)?;
        } else {
            lister.slide_roll(Point::at_angle(range.low), width)?;
            lister.slide_roll(Point::at_angle(range.high), width)?;
        }
    }
    if limits.stock.is_roll() && limits.grain.listed().is_none() {
        lister.turn_roll(limits.grain, width)?;
    }
    lister.prune()?;
    Ok(lister.regions.into_iter().collect())
}

/// What lies between two parallel edges of the stock, one of which touches a post.
struct Band {
    touched: usize,
    posts: PostSet,
}

struct Lister<'a> {
    paths: &'a TautPaths,
    epsilon: f64,
    regions: BTreeSet<Members>,
    work: &'a Meter,
}

impl Lister<'_> {
    /// Tries the middle of each of some equal cells of the range.
    fn turn_sheet(&mut self, range: Span, angle_step: Option<f64>, width: f64, length: f64) -> Result<(), String> {
        let cells = (range.size() / angle_step.unwrap_or(180.0)).ceil().max(1.0);
        // A piece whose grain is up to half a cell off fits stock that is larger by this share of its other side.
        let lean = (range.size() / cells / 2.0).to_radians().sin();
        for cell in 0..cells as u64 {
            let along = Point::at_angle(range.low + range.size() * (cell as f64 + 0.5) / cells);
            self.slide_sheet(along, width + lean * length, length + lean * width)?;
        }
        Ok(())
    }

    /// Tries each placement at one grain that has two neighbouring edges on a post each.
    fn slide_sheet(&mut self, along: Point, width: f64, length: f64) -> Result<(), String> {
        let columns = self.bands(along, length)?;
        for row in self.bands(along.left(), width)? {
            charge(self.work, BAND_PAIR_WORK * columns.len())?;
            for column in &columns {
                if row.posts.contains(column.touched) && column.posts.contains(row.touched) {
                    self.record(row.touched, row.posts.intersection(&column.posts))?;
                }
            }
        }
        Ok(())
    }

    /// Tries each placement at one grain that has an edge on a post.
    fn slide_roll(&mut self, along: Point, width: f64) -> Result<(), String> {
        for band in self.bands(along.left(), width)? {
            self.record(band.touched, band.posts)?;
        }
        Ok(())
    }

    /// Tries each placement that has one edge on two posts.
    fn turn_roll(&mut self, grain: &Directions, width: f64) -> Result<(), String> {
        let posts = &self.paths.posts;
        for (index, first) in posts.iter().enumerate() {
            for second in posts {
                let along = (second.at - first.at).unit();
                let inward = along.left();
                let touches_both = first.can_touch(inward, self.epsilon) && second.can_touch(inward, self.epsilon);
                if !touches_both || along == Point::default() {
                    continue;
                }
                charge(self.work, RANGE_WORK * grain.ranges().len())?;
                if grain.contains(along.angle()) {
                    let band = self.band(index, inward, width)?;
                    self.record(band.touched, band.posts)?;
                }
            }
        }
        Ok(())
    }

    /// The band of each post that an edge facing `inward` can touch.
    fn bands(&self, inward: Point, size: f64) -> Result<Vec<Band>, String> {
        let posts = &self.paths.posts;
        charge(self.work, DIRECTION_WORK + TOUCH_WORK * posts.len())?;
        let touchable = (0..posts.len()).filter(|&post| posts[post].can_touch(inward, self.epsilon));
        touchable.map(|post| self.band(post, inward, size)).collect()
    }

    /// The posts from `touched` up to `size` further along `inward`.
    fn band(&self, touched: usize, inward: Point, size: f64) -> Result<Band, String> {
        let posts = &self.paths.posts;
        charge(self.work, POST_WORK * posts.len())?;
        let start = posts[touched].at;
        let edge = posts[touched].depths(start, inward).low;
        let is_inside = |post: &Post| {
            let depths = post.depths(start, inward);
            depths.low >= edge - self.epsilon && depths.high <= edge + size + self.epsilon
        };
        Ok(Band { touched, posts: PostSet::filtered(posts, is_inside) })
    }

    /// Keeps the region of a placement that holds the touched post.
    fn record(&mut self, touched: usize, placed: PostSet) -> Result<(), String> {
        self.regions.insert(self.paths.joined_to(touched, placed, self.work)?);
        if self.regions.len() > MOST_UNPRUNED {
            self.prune()?;
        }
        Ok(())
    }

    /// Drops the regions that are empty or lie in another.
    fn prune(&mut self) -> Result<(), String> {
        let witness_count = self.paths.witness_count;
        let mut largest_first: Vec<Members> = std::mem::take(&mut self.regions).into_iter().collect();
        largest_first.sort_by_cached_key(|region| Reverse(region.count()));
        // For each witness, the regions kept so far that hold it.
        let mut holders: Vec<Vec<Members>> = vec![Vec::new(); witness_count];
        for region in largest_first {
            let members = || (0..witness_count).filter(|&witness| region.contains(witness));
            // A superset holds every member, so it is enough to look among the holders of the rarest.
            let Some(rarest) = members().min_by_key(|&member| holders[member].len()) else { continue };
            let rivals = &holders[rarest];
            let superset = rivals.iter().position(|rival| region.is_subset(rival));
            charge(self.work, WITNESS_WORK * witness_count + superset.unwrap_or(rivals.len()))?;
            if superset.is_none() {
                for member in members() {
                    holders[member].push(region);
                }
                self.regions.insert(region);
            }
        }
        Ok(())
    }
}
