//! Finds room for names beside their points.

use super::canvas::Pixel;

/// A rectangle, as its top left and bottom right corners.
type Area = [Pixel; 2];

const HALF_HEIGHT: i32 = 7;
const MARKER_RADIUS: i32 = 5;
/// How far a name may stand from its point. Beyond the first, a line joins them.
const DISTANCES: [i32; 4] = [9, 22, 38, 54];
const DIRECTIONS: [Pixel; 8] =
    [(1, 0), (-1, 0), (0, -1), (1, -1), (-1, -1), (0, 1), (1, 1), (-1, 1)];

pub struct Place {
    /// The middle of the name.
    pub middle: Pixel,
    pub leader: Option<[Pixel; 2]>,
}

/// For each point and the width of its name: the nearest place in `frame` that is clear of all points
/// and earlier names, if there is one.
pub fn arrange(names: &[(Pixel, i32)], frame: Area) -> Vec<Option<Place>> {
    let mut taken: Vec<Area> =
        names.iter().map(|&(point, _)| around(point, MARKER_RADIUS, MARKER_RADIUS)).collect();
    let place = |&(point, width): &(Pixel, i32)| {
        let area = |place: &Place| around(place.middle, width / 2, HALF_HEIGHT);
        let is_free = |place: &Place| {
            let own = area(place);
            let inside = own.iter().all(|&corner| overlap([corner; 2], frame));

            let crosses = |other| place.leader.is_some_and(|[a, b]| overlap(spanned(a, b), other));
            inside && !taken.iter().any(|&other| overlap(own, other) || crosses(other))
        };
        let found = candidates(point, width).find(is_free)?;
        taken.push(area(&found));
        Some(found)
    };
    names.iter().map(place).collect()
}

fn candidates((x, y): Pixel, width: i32) -> impl Iterator<Item = Place> {
    DISTANCES.into_iter().flat_map(move |distance| {
        DIRECTIONS.map(|(dx, dy)| {
            let at = |distance: i32| (x + dx * distance, y + dy * distance);
            let end = at(distance);
            Place {
                middle: (end.0 + dx * width / 2, end.1 + dy * HALF_HEIGHT),
                leader: (distance > DISTANCES[0]).then(|| [at(MARKER_RADIUS + 1), end]),
            }
        })
    })
}

fn around((x, y): Pixel, half_width: i32, half_height: i32) -> Area {
    [(x - half_width, y - half_height), (x + half_width, y + half_height)]
}

fn spanned(a: Pixel, b: Pixel) -> Area {
    [(a.0.min(b.0), a.1.min(b.1)), (a.0.max(b.0), a.1.max(b.1))]
}

fn overlap(a: Area, b: Area) -> bool {
    a[0].0 <= b[1].0 && b[0].0 <= a[1].0 && a[0].1 <= b[1].1 && b[0].1 <= a[1].1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crowd_in_a_corner_gets_names_that_are_apart_or_none() {
        let places = arrange(&[((10, 190), 60); 40], [(0, 0), (300, 200)]);
        assert!(places[0].as_ref().is_some_and(|place| place.leader.is_none()));
        let middles: Vec<Pixel> = places.iter().flatten().map(|place| place.middle).collect();
        assert!((3..40).contains(&middles.len()));
        for (index, a) in middles.iter().enumerate() {
            assert!((30..=270).contains(&a.0) && (7..=193).contains(&a.1));
            assert!(
                middles[..index].iter().all(|b| (a.0 - b.0).abs() > 60 || (a.1 - b.1).abs() > 14)
            );
        }
    }
}
