//! A panel that is glued from strips, against every choice of boards.

use fastrand::Rng;
use graincut::{Effort, ErrorKind, Export, Goal, Rack, Rules, Search, StockKind};

use super::rectangle;

const LENGTH: usize = 1000;

#[derive(Clone, Copy, Debug)]
struct Board {
    width: usize,
    length: usize,
    price: usize,
}

/// The pieces and the price of each set of boards that makes the width.
fn every_plan(boards: &[Board], width: usize) -> Vec<(usize, usize)> {
    let plan = |set: usize| {
        let chosen: Vec<Board> =
            (0..boards.len()).filter(|board| set >> board & 1 == 1).map(|board| boards[board]).collect();
        let mut strips: Vec<usize> = chosen.iter().flat_map(|board| vec![board.width; board.length / LENGTH]).collect();
        strips.sort_by(|a, b| b.cmp(a));
        let pieces = (1..=strips.len()).find(|count| strips[..*count].iter().sum::<usize>() >= width)?;
        Some((pieces, chosen.iter().map(|board| board.price).sum()))
    };
    (0..1 << boards.len()).filter_map(plan).collect()
}

#[test]
fn small_racks_of_boards_give_the_fewest_pieces_and_the_least_price() {
    let mut tally = [0; 3];
    for seed in 0..40 {
        let mut random = Rng::with_seed(seed);
        let mut boards = Vec::new();
        let mut kinds = Vec::new();
        for name in 0..random.usize(2..=4) {
            let board = Board {
                width: 10 * random.usize(9..=25),
                length: 500 * random.usize(2..=5),
                price: 10 * random.usize(0..=5),
            };
            let count = random.usize(1..=2);
            boards.extend(vec![board; count]);
            let kind = StockKind::sheet(name.to_string(), board.width as f64, board.length as f64);
            kinds.push(kind.with_count(count).with_price(board.price as f64));
        }
        let width = 10 * random.usize(30..=95);
        let plans = every_plan(&boards, width);
        let rules = Rules::from_rack(Rack::new(kinds)).with_grain("0".parse().unwrap()).with_cuts("0".parse().unwrap());
        let drawing = rectangle(LENGTH as f64, width as f64);
        let export = Export::default().with_spacing(0.0);
        let search = Search::default().with_effort(Effort::Fast);
        let run =
            |goal| graincut::split_and_optimize(&drawing, &rules, goal, &export, &search).map(|it| it.into_plan());
        let job = format!("seed {seed}: {width} from {boards:?}");

        let Some(&(fewest, its_price)) = plans.iter().min() else {
            let error = run(Goal::pieces()).unwrap_err();
            let area: usize = boards.iter().map(|board| board.width * board.length).sum();
            assert_eq!(error.code(), "stock-short", "{job}");
            assert_eq!(error.kind() == ErrorKind::Infeasible, area < width * LENGTH, "{job}");
            tally[0] += 1;
            continue;
        };
        let plan = run(Goal::pieces()).unwrap();
        assert_eq!((plan.piece_count(), plan.stock_use().unwrap().price()), (fewest, Some(its_price as f64)), "{job}");
        assert_eq!(graincut::verify(&plan), [], "{job}");
        tally[1] += usize::from(plan.parts()[0].is_optimal());

        let thrifty = run(Goal::stock()).unwrap();
        let stock = thrifty.stock_use().unwrap();
        let least_price = plans.iter().map(|(_, price)| *price).min().unwrap() as f64;
        assert!(stock.lower_bound() <= least_price, "{job}");
        // A further piece must save a twentieth of a board, and no board costs more than 50.
        let total = |pieces: usize, price: f64| price + 2.5 * pieces as f64;
        let reached = total(thrifty.piece_count(), stock.price().unwrap());
        let mut cheaper =
            plans.iter().filter(|(pieces, price)| *pieces <= 2 * fewest && (*price as f64) < stock.price().unwrap());
        assert!(cheaper.all(|(pieces, price)| total(*pieces, *price as f64) >= reached), "{job}");
        assert_eq!(graincut::verify(&thrifty), [], "{job}");
        tally[2] += usize::from(stock.price() < Some(its_price as f64));
    }
    let [short, proven, saved] = tally;
    assert!(short >= 3 && proven >= 10 && saved >= 3, "the seeds no longer try each case: {tally:?}");
}

#[test]
fn a_count_is_proven_from_the_kinds_where_their_envelope_would_hold_the_part() {
    let kinds = [StockKind::sheet("short", 1000.0, 600.0), StockKind::sheet("narrow", 300.0, 2000.0)];
    let rules = Rules::from_rack(Rack::new(kinds)).with_grain("0".parse().unwrap());
    let plan = graincut::split(&rectangle(1100.0, 900.0), &rules, &Search::default()).unwrap();
    let part = &plan.parts()[0];
    assert_eq!((part.pieces().len(), part.lower_bound(), part.proof_kind()), (2, 2, graincut::ProofKind::Rack));
}
