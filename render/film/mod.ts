export type { ShotFilm, ShotKeyframe } from "../shot/film_keys.ts";
export { type FilmFrame, renderFilm, type RenderFilmOptions } from "./render_film.ts";
