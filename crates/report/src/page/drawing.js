// Draws the solutions of one case, from what case/packed.rs wrote.

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const [SOLVERS, LOSS, MARKS, FRAMES, PHASES] = [0, 1, 2, 3, 4];
const PAINTS = ["same", "loss", "tie"];
// The least distance in pixels between two labels of a level axis.
const LABEL_ROOM = 70;

function unpack(text) {
  const numbers = [];
  let number = 0;
  for (const letter of text) {
    const digit = DIGITS.indexOf(letter);
    number = 32 * number + (digit % 32);
    if (digit < 32) {
      numbers.push(number);
      number = 0;
    }
  }
  return numbers;
}

function addressesOf(instance) {
  let address = 0;
  return unpack(instance.registers).map((step) => (address += step));
}

const marks = (text) => unpack(text).map((mark) => [Math.floor(mark / 3), PAINTS[mark % 3]]);
const range = (first, last) => (first === last ? `${first}` : `${first}-${last}`);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const rounded = (number) => +number.toPrecision(10);

// The multiples from `low` to `high` of the first step of 1, 2, 5, 10, 20… that is at least `least`.
function roundNumbers(low, high, least) {
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= least);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => rounded((first + i) * step));
}

function placed(text, side, share) {
  const label = element("span", text);
  label.style[side] = `${100 * share}%`;
  return label;
}

// For addresses or ticks from `low` to `high`, each of which takes an equal part of the width.
function levelAxis(title, low, high) {
  const [count, width] = [high - low + 1, byId("solutions").clientWidth];
  const room = Math.max(LABEL_ROOM, 10 * `${high}`.length);
  const numbers = roundNumbers(low, high, Math.max(1, (count * room) / width));
  const labels = numbers.map((number) => placed(number, "left", (number - low + 0.5) / count));
  return element("div.axis", element("p", title), element("div.scale", ...labels));
}

function strip(width, height, shapes) {
  return shape("svg", { viewBox: `0 0 ${width} ${height}`, preserveAspectRatio: "none" }, shapes);
}

// This and `ticksOf` return what stands above the solutions, and a function that draws one.
function framesOf(instance) {
  const registers = addressesOf(instance);
  const [low, high] = [registers[0], registers.at(-1)];
  // Drawn in thousandths of the whole, since a browser cannot place large addresses exactly.
  const x = (at) => (1000 * (at - low)) / (high - low + 1);
  const pixel = 1000 / byId("solutions").clientWidth;
  const solution = ({ [MARKS]: text }) => {
    let next = 0;
    const names = element("div.names");
    const frames = marks(text).map(([count, paint]) => {
      const [first, last] = [registers[next], registers[(next += count) - 1]];
      const [name, width] = [range(first, last), Math.max(x(last + 1) - x(first), 1.2 * pixel)];
      if (width > (7 * name.length + 4) * pixel) {
        const label = names.appendChild(placed(element("span", name), "left", x(first) / 1000));
        label.style.width = `${width / 10}%`;
      }
      return shape("rect", { x: x(first), width, height: 1, class: paint }, [shape("title", {}, [name])]);
    });
    return [element("div.frames", strip(1000, 1, frames), names)];
  };
  const lines = shape("path", { d: registers.map((at) => `M${x(at + 0.5)} 0v1`).join("") });
  const wanted = [element("p", element("b", "wanted registers")), element("div.frames", strip(1000, 1, [lines]))];
  return [[levelAxis("address", low, high), ...wanted], solution];
}

// Such as `4-6, 9`.
function runs(addresses) {
  const starts = addresses.filter((address, i) => addresses[i - 1] !== address - 1);
  const ends = addresses.filter((address, i) => addresses[i + 1] !== address + 1);
  return starts.map((start, i) => range(start, ends[i])).join(", ");
}

function ticksOf(instance, { rows, step, unit, bound }) {
  const [registers, periods] = [addressesOf(instance), unpack(instance.periods)];
  const longest = (row) => marks(row[MARKS]).reduce((most, [length]) => Math.max(most, length), 0);
  const [count, peak, top] = [marks(rows[0][MARKS]).length, longest(rows[0]), Math.max(1, ...rows.map(longest))];
  const level = (length, kind) => shape("path", { d: `M0 ${top - length}h${count}`, class: kind });
  const times = roundNumbers(0, top, top / 4);
  const time = (length) => rounded(length * step) + unit;
  const solution = (row) => {
    const [ticks, frames, phases] = [marks(row[MARKS]), unpack(row[FRAMES]), unpack(row[PHASES])];
    const bars = ticks.map(([height, paint], x) =>
      shape("rect", { x, y: top - height, width: 1, height, class: paint }),
    );
    const marker = shape("path", { class: "chosen" });
    const lines = [level(peak, "peak"), ...(bound ? [level(bound / step, "bound")] : [])];
    const chart = strip(count, top, [...times.map((at) => level(at, "grid")), ...bars, ...lines, marker]);
    const slider = Object.assign(element("div.bars", chart), { tabIndex: 0, role: "slider", ariaLabel: "Tick" });
    const reads = Object.assign(element("p.reads"), { role: "status" });
    const choose = (wanted) => {
      // It is kept in the row, so that zooming does not lose it.
      const tick = (row.tick = Math.max(0, Math.min(count - 1, wanted)));
      const due = registers.filter((_, i) => tick % periods[i] === phases[i]);
      const takes = `takes ${time(ticks[tick][0])} in ${counted(frames[tick], "frame")}`;
      const what = `${takes}, and reads ${counted(due.length, "register")}: ${runs(due)}`;
      reads.textContent = `Tick ${tick} ${due.length ? what : "reads nothing"}.`;
      marker.setAttribute("d", `M${tick} 0h1v${top}h-1z`);
      Object.assign(slider, { ariaValueNow: tick, ariaValueMax: count - 1 });
    };
    slider.onclick = ({ clientX }) => {
      const box = slider.getBoundingClientRect();
      choose(Math.floor((count * (clientX - box.left)) / box.width));
    };
    slider.onkeydown = (event) => {
      const move = { ArrowLeft: -1, ArrowRight: 1, Home: -count, End: count }[event.key];
      if (!move || event.altKey) return;
      event.preventDefault();
      choose(row.tick + move);
      marker.scrollIntoView({ block: "nearest", inline: "nearest" });
    };
    const own = longest(row);
    choose(row.tick ?? ticks.findIndex(([length]) => length === own));
    const axis = element("div.times", ...times.map((at) => placed(time(at), "bottom", at / top)));
    return [element("div.ticks", axis, slider), reads];
  };
  return [[levelAxis("tick", 0, count - 1)], solution];
}

// `names` puts the solvers that have these numbers into words.
function drawSolutions(drawing, instance, names) {
  const [above, solution] = instance.periods ? ticksOf(instance, drawing) : framesOf(instance);
  const remark = (loss) => {
    if (!loss) return "as good";
    const [count, extra, gap] = loss.split(" ");
    const lost = `+${extra}${drawing.unit} in ${counted(+count, instance.periods ? "tick" : "place")}`;
    return gap ? `${gap}% above the ${drawing.best} (${lost})` : lost;
  };
  const drawn = drawing.rows.map((row, place) => {
    const solvers = names(row[SOLVERS]);
    const label = place
      ? element("p", element("b", solvers), `: ${remark(row[LOSS])}`)
      : element("p", element("b", drawing.best), `: ${drawing.time}`, solvers && `, found by ${solvers}`);
    return element("section", label, ...solution(row));
  });
  byId("solutions").replaceChildren(...above, ...drawn);
}
