// One film, played frame by frame. Nothing is shown between two frames.

export class Reel {
  /** @param {Film} film */
  constructor(film) {
    this.film = film;
    this.centres = [...film.start];
    this.frame = 0;
  }

  get ended() {
    return this.frame === this.film.frames.length;
  }

  advance() {
    const moves = this.film.frames[this.frame++];
    for (let at = 0; at < moves.length; at += 4) {
      for (let axis = 0; axis < 3; axis++) this.centres[3 * moves[at] + axis] = moves[at + 1 + axis];
    }
  }

  get words() {
    const { steps, frames } = this.film;
    const [done, all] = [this.frame, frames.length].map((count) => (count * steps).toLocaleString("en-US"));
    return `Monte Carlo step ${done} of ${all} (not time)`;
  }
}
