//! Gathers offers, first with the fewest pieces and then with more, and takes the best for the goal.

use rayon::prelude::*;

use super::knob;
use super::offer::{Offer, Scales, Source};
use super::optimized::{Alternative, Optimized};
use super::pricer::{Packing, Pricer};
use super::rounds::{self, Rounds};
use super::starts::{Carvings, Starts};
use crate::error::{Error, ErrorKind, Warning};
use crate::export::Export;
use crate::geometry::Contour;
use crate::model::{Effort, Goal, LayoutKind, PartPlan, Placing, Plan, Rules, Search};
use crate::words::counted;

/// With more pieces or more segments than this, a job is too large for the default goal to spend time on its stock.
const LARGE_JOB_PIECES: usize = 300;
const LARGE_JOB_SEGMENTS: usize = 100_000;
/// By default the goal of stock may take this many times the fewest pieces.
const DEFAULT_CAP: usize = 2;
/// The work grows with the pieces of the parts that are cut, between these numbers.
const PAID_PIECES: [usize; 2] = [4, 12];

/// How many patterns are nested quickly, of those that look best on shelves, and how many of these in full.
#[derive(Clone, Copy)]
struct Shortlist {
    quick: usize,
    full: usize,
}

const FEWEST_SHORTLIST: Shortlist = Shortlist { quick: 3, full: 0 };
/// For the plans that the default goal only mentions.
const HINT_SHORTLIST: Shortlist = Shortlist { quick: 3, full: 0 };
const STOCK_SHORTLIST: Shortlist = Shortlist { quick: 16, full: 2 };

/// Chooses a plan's seams and its layout together, so that it takes less stock.
///
/// `plan` comes from [`split`](crate::split()). With [`Goal::pieces`] the result has no more pieces, and other seams
/// only where those save a sheet or 2% of the roll. With [`Goal::stock`] it may have more pieces, and never takes more
/// stock than that. It keeps its layout, which is made for the spacing, nap and cutter of `export`.
///
/// Where the goal is pieces, the plan comes back as it is at [`Effort::Fast`], for a layout other than
/// [`LayoutKind::Stock`], and if it has over 300 pieces or 100,000 segments.
///
/// ```
/// use graincut::{Contour, Drawing, Export, Goal, Part, Rules, Search, Shape};
///
/// // A room of 6 x 4.5 m, from carpet that is 3.66 m wide.
/// let room = Shape::new(Contour::polygon([[0.0, 0.0], [6000.0, 0.0], [6000.0, 4500.0], [0.0, 4500.0]]), []);
/// let rules = Rules::new(3660.0).with_grain("0".parse()?);
/// let export = Export::default().with_one_way(true);
/// let search = Search::default();
///
/// let fewest = graincut::split(&Drawing::new([Part::new(room)]), &rules, &search)?;
/// let plan = graincut::optimize(fewest, Goal::stock(), &export, &search)?.into_plan();
/// assert_eq!(plan.piece_count(), 4);
/// assert!(export.lay_out(&plan, &search)?.roll_length() < Some(8010.0));
/// # Ok::<(), graincut::Error>(())
/// ```
///
/// # Errors
///
/// `too-few-pieces` where the goal's cap is below the plan's count, and for the goal of stock those of
/// [`Export::lay_out`].
pub fn optimize(plan: Plan, goal: Goal, export: &Export, search: &Search) -> Result<Optimized, Error> {
    let plan = Plan { nesting: None, ..plan };
    if !goal.is_stock() && !is_worth_nesting(&plan, export, search) {
        return Ok(Optimized { plan, other: None });
    }
    let most_pieces = most_pieces(&plan, goal)?;
    let pricer = Pricer::new(&plan, export);
    let fewest = match pricer.and_then(|pricer| Fewest::find(pricer, goal, search)) {
        Ok(fewest) => fewest,
        // Whichever output needs the layout will tell the same, and the others can do without.
        Err(error) if !goal.is_stock() => {
            log::info!("stock: no layout, since {error}");
            return Ok(Optimized { plan, other: None });
        }
        Err(error) => return Err(error),
    };
    Ok(if goal.is_stock() { fewest.least_stock(most_pieces, search) } else { fewest.into_optimized() })
}

fn is_worth_nesting(plan: &Plan, export: &Export, search: &Search) -> bool {
    let segments: usize = plan.parts.iter().flat_map(|part| part.part.shape.contours()).map(Contour::len).sum();
    let is_large = plan.piece_count() > LARGE_JOB_PIECES || segments > LARGE_JOB_SEGMENTS;
    !is_large && search.effort > Effort::Fast && export.layout() == LayoutKind::Stock
}

/// The goal's cap, unless no plan is known to meet it.
pub fn most_pieces(plan: &Plan, goal: Goal) -> Result<usize, Error> {
    let count = plan.piece_count();
    let most = goal.most_pieces().filter(|_| goal.is_stock()).unwrap_or(DEFAULT_CAP * count);
    if most >= count {
        return Ok(most);
    }
    let bound: usize = plan.parts.iter().map(PartPlan::lower_bound).sum();
    let is_proven = most < bound && with_cross_seams(&plan.rules) == plan.rules;
    let (kind, cause) = if is_proven {
        (ErrorKind::Infeasible, format!("no plan has fewer than {}", counted(bound, "piece")))
    } else {
        (ErrorKind::GaveUp, format!("the best plan that was found has {}", counted(count, "piece")))
    };
    Err(Error::new(kind, "too-few-pieces", format!("--most-pieces is {most}, but {cause}"))
        .with_mend(format!("give {count} or more")))
}

/// On a roll, seams run along the grains unless the user says otherwise. Fills need seams across them too.
fn with_cross_seams(rules: &Rules) -> Rules {
    let crossed = rules.grain.union(&rules.grain.turned(90.0));
    let adds_some = rules.stock.is_roll() && rules.cuts.is_none() && crossed != rules.grain;
    if adds_some { rules.clone().with_cuts(crossed) } else { rules.clone() }
}

impl<'a> Pricer<'a> {
    pub fn new(fewest: &'a Plan, export: &Export) -> Result<Self, Error> {
        let placing = Placing { kind: LayoutKind::Stock, ..export.placing(fewest.rules.kerf).0 };
        Ok(Self { fewest, rules: fewest.rules.clone(), finishing: export.checked_finishing()?, placing })
    }
}

/// What the search among the plans with the fewest pieces has reached.
pub struct Fewest<'a> {
    pricer: Pricer<'a>,
    scales: Scales,
    pub best: Offer,
    /// The cheapest of the plans with more pieces that were seen, if it clearly saves stock.
    hint: Option<Offer>,
}

impl<'a> Fewest<'a> {
    pub fn find(pricer: Pricer<'a>, goal: Goal, search: &Search) -> Result<Self, Error> {
        let first_share = if goal.is_stock() { 0.1 } else { 1.0 };
        let search = &search.stage(0.0, first_share);
        let nested = Packing::Nested(&search.stage(0.0, 0.2));
        let solved = pricer.offer(pricer.fewest.clone(), Source::Solver, nested)?;
        let solved = solved.ok_or_else(|| Error::new(ErrorKind::Fault, "bad-layout", "the pieces found no layout"))?;
        log::info!("stock: the solver's plan: {}", describe(&solved));
        let scales = Scales::new(pricer.rules.stock, solved.usage);
        let mut fewest = Self { pricer, scales, best: solved, hint: None };
        let count = fewest.best.pieces();
        let is_cut = count > fewest.best.plan.parts.len();
        if !is_cut || fewest.best.usage.is_optimal() || search.effort == Effort::Fast || count > LARGE_JOB_PIECES {
            return Ok(fewest);
        }

        let by_looks = Scales { counts_offcut: fewest.pricer.rules.stock.is_roll(), ..scales };
        let stage = Stage::new(&fewest.pricer, by_looks, count, true, search.stage(0.2, 1.0));
        let solved = stage.adopt(&fewest.best);
        let mut best = solved.clone();
        let patterned = stage.best_pattern(FEWEST_SHORTLIST);
        if let Some(offer) = patterned.filter(|offer| offer.clearly_saves_on(&solved)) {
            best = offer;
        }
        let annealed = stage.anneal(best.clone(), search.effort.allotment().fewest_stock_work, knob("DRUNS", 8.0));
        if annealed.clearly_saves_on(&best) || annealed.pieces() < best.pieces() {
            best = annealed;
        }
        log::info!("stock: with the fewest pieces: {}", describe(&best));

        let widened = Pricer { rules: with_cross_seams(&fewest.pricer.rules), ..fewest.pricer.clone() };
        let wider = Stage::new(&widened, scales, DEFAULT_CAP * count, false, search.stage(1.0, 1.0));
        let saves = |offer: &Offer| {
            offer.pieces() > count && offer.clearly_saves_on(&best) && scales.price(offer) < scales.price(&best)
        };
        fewest.hint = wider.best_pattern(HINT_SHORTLIST).filter(saves);
        fewest.best = best;
        Ok(fewest)
    }

    pub fn into_optimized(self) -> Optimized {
        Optimized { other: self.hint.as_ref().map(alternative), plan: self.best.plan }
    }

    pub fn least_stock(&self, most_pieces: usize, search: &Search) -> Optimized {
        let pricer = Pricer { rules: with_cross_seams(&self.pricer.rules), ..self.pricer.clone() };
        let stage = Stage::new(&pricer, self.scales, most_pieces, false, search.stage(0.1, 1.0));
        let mut offers = vec![stage.adopt(&self.best)];
        offers.extend(self.hint.iter().filter(|hint| hint.pieces() <= most_pieces).map(|hint| stage.adopt(hint)));
        offers.extend(stage.best_pattern(STOCK_SHORTLIST));
        let start = self.scales.cheapest(&offers).unwrap_or(&offers[0]).clone();
        log::info!("stock: patterns: {}", describe(&start));
        let best = stage.anneal(start, search.effort.allotment().least_stock_work, knob("RUNS", 32.0));
        log::info!("stock: annealing: {}", describe(&best));

        let other = (best.pieces() > self.best.pieces()).then(|| alternative(&self.best));
        let mut plan = best.plan;
        if plan.rules.cuts != self.pricer.rules.cuts {
            let message = "some seams run across the roll, to save stock; set --cuts to the grain to forbid that";
            plan.warnings.push(Warning::new("cross-seams", message));
        }
        Optimized { plan, other }
    }
}

/// A search under one cap on the pieces.
struct Stage<'a> {
    pricer: &'a Pricer<'a>,
    starts: Starts<'a>,
    /// Those within the cap.
    patterns: Vec<Carvings>,
    scales: Scales,
    most_pieces: usize,
    keeps_counts: bool,
    search: Search,
}

impl<'a> Stage<'a> {
    fn new(pricer: &'a Pricer<'a>, scales: Scales, most_pieces: usize, keeps_counts: bool, search: Search) -> Self {
        let starts = Starts::new(pricer);
        let mut patterns = starts.patterns();
        patterns.retain(|carvings| {
            let has_own_count = |(carving, solved): (
                &std::sync::Arc<super::rough::Carving>,
                &std::sync::Arc<super::rough::Carving>,
            )| carving.pieces.len() <= solved.pieces.len();
            let keeps_them = carvings.iter().zip(&starts.solved).all(has_own_count);
            starts.piece_count(carvings, pricer) <= most_pieces && (keeps_them || !keeps_counts)
        });
        Self { pricer, starts, patterns, scales, most_pieces, keeps_counts, search }
    }

    /// The offer with carvings of this stage's parts.
    fn adopt(&self, offer: &Offer) -> Offer {
        let carving = |(index, part): (usize, &super::rough::RoughPart)| {
            let is_solved = offer.plan.parts[part.index].cuts == part.plan.cuts;
            if is_solved { self.starts.solved[index].clone() } else { offer.carvings[index].clone() }
        };
        Offer { carvings: self.starts.shop.parts.iter().enumerate().map(carving).collect(), ..offer.clone() }
    }

    /// Ranks the patterns cheaply, and nests few.
    fn best_pattern(&self, shortlist: Shortlist) -> Option<Offer> {
        let Starts { shop, solved, .. } = &self.starts;
        let quiet = self.search.clone().with_progress(|_| ());
        let quick = quiet.clone().with_effort(Effort::Fast);
        let shelve = |carvings: &Carvings| {
            let plan = self.pricer.plan_of(carvings, solved, shop).filter(|_| !self.search.is_stopped())?;
            Some(Offer {
                carvings: carvings.clone(),
                ..self.pricer.try_offer(plan, Source::Pattern, Packing::Shelves)?
            })
        };
        let mut offers: Vec<Offer> = self.patterns.par_iter().filter_map(shelve).collect();
        for (count, search) in [(shortlist.quick, &quick), (shortlist.full, &quiet)] {
            offers.sort_by(|a, b| self.scales.order(a, b));
            let count = count.min(offers.len());
            offers[..count].par_iter_mut().for_each(|offer| *offer = self.pricer.renested(offer, search));
        }
        self.scales.cheapest(&offers).cloned()
    }

    /// `work` is for each piece.
    fn anneal(&self, start: Offer, work: f64, runs: f64) -> Offer {
        let pieces: usize = start.carvings.iter().map(|carving| carving.pieces.len()).sum();
        if !(1..=rounds::MOST_PIECES).contains(&pieces) {
            return start;
        }
        let paid_pieces = self.most_pieces.clamp(PAID_PIECES[0], PAID_PIECES[1]);
        let rounds = Rounds {
            pricer: self.pricer,
            starts: &self.starts,
            patterns: &self.patterns,
            scales: self.scales,
            most_pieces: self.most_pieces,
            keeps_counts: self.keeps_counts,
            work: work * paid_pieces as f64 * knob("WORK", 1.0),
            runs,
            search: &self.search,
        };
        let best = rounds.improve(start.clone());
        if best.plan == start.plan {
            return start;
        }
        self.pricer.renested(&best, &self.search.clone().with_progress(|_| ()))
    }
}

fn alternative(offer: &Offer) -> Alternative {
    Alternative { pieces: offer.pieces(), stock: offer.usage }
}

/// For the log.
fn describe(offer: &Offer) -> String {
    let usage = offer.usage;
    format!(
        "{} on {}, {:.1} mm of the last",
        counted(offer.pieces(), "piece"),
        counted(usage.sheets, "sheet"),
        usage.last_length
    )
}
