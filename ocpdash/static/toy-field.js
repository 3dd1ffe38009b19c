// Field lines of equal ions, in the plane that holds them. A point is [along the metal, height], in diameters.

const STRIDE = 0.11; // of the distance to the nearest ion
const MOST_STEPS = 400;

/** The field's direction. @param {Point} point @param {Point[]} ions @param {boolean} images @returns {Point} */
function heading([x, z], ions, images) {
  let [along, up] = [0, 0];
  for (const [place, height] of ions) {
    for (const sign of images ? [1, -1] : [1]) {
      const [dx, dz] = [x - place, z - sign * height];
      const square = dx * dx + dz * dz;
      const strength = sign / (square * Math.sqrt(square));
      along += strength * dx;
      up += strength * dz;
    }
  }
  const size = Math.hypot(along, up) || 1;
  return [along / size, up / size];
}

/** @param {Point} point @param {Point} direction @param {number} length @returns {Point} */
const moved = ([x, z], [dx, dz], length) => [x + length * dx, z + length * dz];

/** By the midpoint rule, until it meets the metal or is out of reach. @param {Point} start @param {Point[]} ions @param {boolean} images @param {number} reach */
function trace(start, ions, images, reach) {
  const line = [start];
  for (let here = start; line.length < MOST_STEPS; ) {
    const [x, z] = here;
    const nearest = Math.min(...ions.map(([place, height]) => Math.hypot(x - place, z - height)));
    if (nearest > reach) break;
    const first = heading(here, ions, images);
    let length = STRIDE * nearest;
    let direction = heading(moved(here, first, length / 2), ions, images);
    // Between two ions the field vanishes, and a line turns sharply there.
    for (let tries = 0; tries < 6 && first[0] * direction[0] + first[1] * direction[1] < 0.995; tries++) {
      length /= 2;
      direction = heading(moved(here, first, length / 2), ions, images);
    }
    here = moved(here, direction, length);
    if (images && here[1] <= 0) {
      line.push([x - (z * direction[0]) / direction[1], 0]);
      break;
    }
    line.push(here);
  }
  return line;
}

/** `count` from each ion, at equal angles. @param {Point[]} ions @param {boolean} images @param {number} count @param {number} reach */
export function fieldLines(ions, images, count, reach) {
  return ions.flatMap((ion) =>
    Array.from({ length: count }, (_, index) => {
      const angle = (2 * Math.PI * (index + 0.5)) / count;
      return trace(moved(ion, [Math.sin(angle), -Math.cos(angle)], 0.15), ions, images, reach);
    }),
  );
}
