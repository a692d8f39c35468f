// Common stock. Each is a name, a width, and a length unless it is a roll.

/** @type {Record<"Sheet" | "Machine bed" | "Roll", string[][]>} */
export const PRESETS = {
  Sheet: [
    ["Plywood, MDF", "1220", "2440"],
    ["4 × 8 ft panel", "4ft", "8ft"],
    ["Baltic birch", "1525", "1525"],
    ["Euro panel", "1250", "2500"],
    ["Solid surface", "760", "3680"],
    ["Sheet metal", "1000", "2000"],
  ],
  "Machine bed": [
    ["K40 laser", "200", "300"],
    ["Desktop laser", "11in", "19.5in"],
    ["Diode laser", "400", "400"],
    ["6040 laser", "400", "600"],
    ["9060 laser", "600", "900"],
    ["1390 laser", "900", "1300"],
  ],
  Roll: [
    ["Craft vinyl", "12in"],
    ["Sign vinyl", "24in"],
    ["Cloth", "1500"],
    ["Sailcloth", "54in"],
    ["Carpet, metric", "4m"],
    ["Carpet, US", "12ft"],
  ],
};
