import { defineFunction, div, field, less, mul, select, sin, square, sub } from "../../core/index.ts";

export const gust = defineFunction({
  name: "gust",
  summary: "The one-minus-cosine gust: it rises from 0 to 1 and falls back, and is 0 before and after.",
  source: "Fleischmann and Konozsy (2021)",
  keys: {
    time: field.number("usually t", "s").varying("t", "s"),
    start: field.number("when it begins", "s"),
    duration: field.number("its length divided by the speed of flight", "s").positive(),
  },
  positional: ["time", "start", "duration"],
  unit: "",
  evaluate({ time, start, duration }) {
    const fraction = div(sub(time, start), duration);
    return select(less(fraction, 0), 0, select(less(fraction, 1), square(sin(mul(Math.PI, fraction))), 0));
  },
});
