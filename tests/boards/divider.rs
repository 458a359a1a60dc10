//! The divider after a board's PLL.

use glasstty::{Bench, elaborate};
use glasstty_hdl::board::ClockDivider;
use itertools::Itertools;

#[test]
fn each_division_has_its_period_and_is_high_for_half_of_it() {
    for divide in [2, 3, 5, 12, ClockDivider::MOST] {
        let mut bench = Bench::new(&elaborate("divider", &ClockDivider::new(divide)).unwrap().flatten(), 1);
        bench.set_at(2000, "locked", 1).unwrap();
        ["divided", "load"].into_iter().for_each(|output| bench.log(output).unwrap());
        bench.run(3500).unwrap();
        let [edges, loads] = ["divided", "load"].map(|output| bench.take_log(output).unwrap().split_off(1));
        assert!(edges[0].clock > 2000 + 1024 && edges.len() > 20, "{divide}");
        for (rise, fall, next) in edges.iter().map(|edge| edge.clock).tuple_windows().step_by(2) {
            assert_eq!([fall - rise, next - rise], [divide / 2, divide].map(u64::from));
        }
        if divide == 5 {
            assert_eq!([loads[2].clock, loads[3].clock], [edges[0].clock + 3, edges[0].clock + 4]);
        }
    }
}
