//! The kernels on balls with any radius, which ordinary work seldom makes.

use super::kernel::{divide, sub_mul};
use super::magnitude::Magnitude;
use super::raw::{Head, Raw};
use crate::engine::num::Random;
use crate::{Exact, Integer, Rational};

fn awkward(random: &mut Random) -> (Head, Vec<u64>) {
    let mut limbs = Vec::from_iter(
        (0..random.below(5)).map(|_| [1, u64::MAX, random.bits(), random.bits()][random.below(4)]),
    );
    let wide = (random.bits() | 1 << 63) as f64 * 2f64.powi(random.between(-63, 15) as i32);
    let radius = [0.0, 1.0, wide, wide][random.below(4)];
    if random.below(4) == 0 {
        // It just touches zero, or just fails to.
        let near = (radius as u128).saturating_add_signed(random.between(-1, 1).into());
        limbs = vec![near as u64, (near >> 64) as u64];
    }
    let head = Head::new(&limbs, random.between(-3, 3), random.below(2) == 0, radius);
    limbs.truncate(head.len());
    (head, limbs)
}

fn ends(x: Raw) -> [Rational; 2] {
    let middle = Rational::from(Integer::from_limbs(x.head.negative, x.limbs));
    let radius = x.head.radius.to_exact().unwrap();
    [&middle - &radius, middle + radius].map(|end| end.times_power_of_two(64 * x.head.exponent))
}

fn value(x: Magnitude) -> Rational {
    let exponent = if x.factor == 0.0 { 0 } else { 64 * x.exponent };
    x.factor.to_exact().unwrap().times_power_of_two(exponent)
}

#[test]
fn bounds_hold_for_both_ends() {
    let mut random = Random::new(1);
    for _ in 0..5000 {
        let (head, limbs) = awkward(&mut random);
        let x = Raw { head, limbs: &limbs };
        for end in ends(x) {
            assert!(end.abs() <= value(x.upper()), "{x:?}");
            assert!(x.lower().is_none_or(|least| value(least) <= end.abs()), "{x:?}");
            assert!(x.sign().is_none_or(|sign| sign == end.sign()), "{x:?}");
        }
    }
}

#[test]
fn results_hold_every_corner() {
    let mut random = Random::new(2);
    for _ in 0..5000 {
        let balls = [(); 3].map(|()| awkward(&mut random));
        let [x, m, y] = balls.each_ref().map(|(head, limbs)| Raw { head: *head, limbs });
        let (cap, mut difference, mut quotient) = (1 + random.below(4), Vec::new(), Vec::new());
        let head = sub_mul(x, m, y, cap, &mut difference);
        let difference = ends(Raw { head, limbs: &difference });
        let quotient =
            divide(x, y, cap, &mut quotient).map(|head| ends(Raw { head, limbs: &quotient }));
        let holds = |[low, high]: &[Rational; 2], exact: Rational| *low <= exact && exact <= *high;
        for corner in 0..8 {
            let [a, b, c] =
                [(x, 0), (m, 1), (y, 2)].map(|(x, bit)| ends(x)[corner >> bit & 1].clone());
            assert!(holds(&difference, &a - &b * &c), "{x:?} - {m:?} {y:?}");
            assert!(quotient.as_ref().is_none_or(|ends| holds(ends, &a / &c)), "{x:?} / {y:?}");
        }
    }
}
