//! Round values for the ticks of an axis. Each function takes finite ends, the lower one first.

const MOST: f64 = 9.0;

/// Steps of 1, 2 or 5 times a power of ten.
pub fn even(low: f64, high: f64) -> Vec<f64> {
    let unit = 10_f64.powf((high - low).log10().floor() - 1.0);
    let counts = |step: f64| ((low / step - 1e-9).ceil(), (high / step + 1e-9).floor());
    let mut steps = [1.0, 2.0, 5.0, 10.0].into_iter().map(|step| step * unit);
    let step = steps.find(|&step| counts(step).1 - counts(step).0 < MOST).unwrap_or(20.0 * unit);
    let (first, last) = counts(step);
    let all = (0..MOST as u32).map(|count| first + f64::from(count));
    all.filter(|&count| count <= last).map(|count| count * step + 0.0).collect()
}

/// The powers of ten, and twice and five times them if there are fewer than three.
pub fn decades(low: f64, high: f64) -> Vec<f64> {
    let ticks = |steps: &[f64]| -> Vec<f64> {
        let powers = low.log10().floor() as i32..=high.log10().ceil() as i32;
        let all = powers.flat_map(|power| steps.iter().map(move |step| step * 10_f64.powi(power)));
        all.filter(|tick| (low * (1.0 - 1e-9)..=high * (1.0 + 1e-9)).contains(tick)).collect()
    };
    Some(ticks(&[1.0])).filter(|ticks| ticks.len() >= 3).unwrap_or_else(|| ticks(&[1.0, 2.0, 5.0]))
}

/// Steps that widen with the distance from `origin`, as a scale of square roots needs. They go on
/// beyond `reach`.
pub fn widening(origin: f64, reach: f64) -> impl Iterator<Item = f64> {
    const STEPS: [f64; 17] = [
        -50.0, -10.0, 0.0, 1.0, 2.0, 5.0, 10.0, 20.0, 30.0, 50.0, 75.0, 100.0, 150.0, 200.0, 300.0,
        500.0, 1000.0,
    ];
    let far = (reach - origin).abs();
    let unit =
        if (1.0..=1000.0).contains(&far) { 1.0 } else { 10_f64.powf(far.log10().ceil() - 2.0) };
    STEPS.into_iter().map(move |step| origin + step * unit)
}
