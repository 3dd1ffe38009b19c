// Field lines of equal ions, in the plane that holds them. A point is [along the metal, height], in diameters.

const START = 0.15; // from an ion's centre, where its own field is all that counts
const STRIDE = 0.11; // of the distance to the nearest ion
const MOST_STEPS = 400;
const [STRAIGHT, SHARPEST] = [0.06, 0.2]; // turns, in radians

/** The field's direction, as an angle. @param {number} x @param {number} z @param {Point[]} ions @param {boolean} images */
function heading(x, z, ions, images) {
  let along = 0;
  let up = 0;
  for (const ion of ions) {
    for (let sign = images ? -1 : 1; sign <= 1; sign += 2) {
      const dx = x - ion[0];
      const dz = z - sign * ion[1];
      const square = dx * dx + dz * dz;
      const strength = sign / (square * Math.sqrt(square));
      along += strength * dx;
      up += strength * dz;
    }
  }
  return Math.atan2(up, along);
}

/**
 * By the midpoint rule, until it meets the metal or is out of reach. Where it runs straight, few points are kept.
 * @param {Point} start @param {Point[]} ions @param {boolean} images @param {number} reach
 */
function trace(start, ions, images, reach) {
  const line = [start];
  let [x, z] = start;
  let bend = 0; // since the last point that was kept
  for (let step = 0; step < MOST_STEPS; step++) {
    let nearest = Infinity;
    for (const ion of ions) nearest = Math.min(nearest, Math.sqrt((x - ion[0]) ** 2 + (z - ion[1]) ** 2));
    if (nearest > reach) break;
    const first = heading(x, z, ions, images);
    let length = 2 * STRIDE * nearest;
    let angle;
    let turn;
    // Between two ions the field vanishes, and a line turns sharply there.
    do {
      length /= 2;
      angle = heading(x + (length / 2) * Math.cos(first), z + (length / 2) * Math.sin(first), ions, images);
      turn = 2 * Math.acos(Math.cos(angle - first));
    } while (turn > SHARPEST && length > 1e-3);
    if (step && bend + turn > STRAIGHT) {
      line.push([x, z]);
      bend = 0;
    }
    bend += turn;
    const lands = images && z + length * Math.sin(angle) <= 0;
    if (lands) length = -z / Math.sin(angle);
    x += length * Math.cos(angle);
    z += length * Math.sin(angle);
    if (lands) break;
  }
  line.push([x, z]);
  return line;
}

/** `count` from each ion, at equal angles. @param {Point[]} ions @param {boolean} images @param {number} count @param {number} reach */
export function fieldLines(ions, images, count, reach) {
  return ions.flatMap((ion) =>
    Array.from({ length: count }, (_, index) => {
      const angle = (2 * Math.PI * (index + 0.5)) / count;
      return trace([ion[0] + START * Math.sin(angle), ion[1] - START * Math.cos(angle)], ions, images, reach);
    }),
  );
}
