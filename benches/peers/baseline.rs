//! The P-test of a CSV file of doubles by the plain recursion.

mod recursion;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::fs::read_to_string(std::env::args().nth(1).ok_or("expected a file")?)?;
    let a: Vec<f64> = text.trim().split([',', '\n']).map(str::parse).collect::<Result<_, _>>()?;
    let (n, mut positive) = (a.len().isqrt(), true);
    recursion::minors((&a, n, n), 1.0, &mut vec![0.0; n * n * n], &mut |x| positive &= x > 0.0);
    println!("{positive}");
    Ok(())
}
