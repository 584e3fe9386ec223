// The app in a meeting: from a dropped spreadsheet to the files that are taken home.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { decide, listed, press, settled, upload, withApp } from "./app-support.js";
import { harness, scratch } from "./support.js";

const EXAMPLE = [resolve("examples/projects.csv"), "--budget", "240000..260000"];
const PHONE = { width: 360, height: 740 };

const solved = (...words) => JSON.parse(harness("solve", ...words, "--json"));
const change = (page) => page.locator("#summary .change").innerText();

async function drop(page, path, name) {
  const dataTransfer = await page.evaluateHandle(
    ([bytes, name]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [[...readFileSync(path)], name],
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

async function keep(page, name) {
  await page.getByLabel("Keep this version as").fill(name);
  await press(page, "Keep");
}

async function download(page, label) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, label)]);
  const path = join(scratch, file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

test("a meeting goes from a dropped workbook to downloads that repeat its answer", () =>
  withApp({}, async (page) => {
    copyFileSync("examples/projects.xlsx", join(scratch, "town plan.xlsx"));
    await drop(page, "examples/projects.xlsx", "town plan.xlsx");
    assert.equal(await page.getByLabel("Role of cost").inputValue(), "cost");
    await decide(page, "240k", "260 000");
    const flags = ["town plan.xlsx", "--budget", "240000..260000"];
    const first = solved(...flags).fund;
    assert.deepEqual(await listed(page, "funded"), first);
    await keep(page, "As proposed");

    await press(page, "Must fund Cycle bridge");
    flags.push("--include", "P8");
    const second = solved(...flags).fund;
    assert.deepEqual(await listed(page, "entered"), second.filter((id) => !first.includes(id)));
    assert.deepEqual(await listed(page, "left"), first.filter((id) => !second.includes(id)));
    assert.match(await change(page), /In \(\d\):.*“Cycle bridge”.*Out \(\d\):.*the value by [\d.]+ point/s);

    await page.getByText("Add a limit").click();
    await page.locator("[name=sum]").selectOption("count");
    await page.locator("[name=per]").selectOption("area");
    await page.getByLabel("This much").fill("3");
    await press(page, "Add the limit");
    await page.getByRole("slider", { name: "Wanted chance" }).fill("80");
    await page.getByRole("slider", { name: "people" }).fill("75");
    await settled(page);
    flags.push("--limit", "count per area<=3", "--chance", "80%", "--weights", "people=3,co2_saved=1");
    const last = solved(...flags).fund;
    assert.notDeepEqual(last, second);
    assert.deepEqual(await listed(page, "funded"), last);
    await keep(page, "Amended");

    const before = await page.locator("#decision-view").innerText();
    await page.reload();
    await settled(page);
    assert.equal(await page.locator("#decision-view").innerText(), before);

    await press(page, "Versions");
    await page.getByRole("heading", { name: "From “As proposed” to “Amended”" }).waitFor();
    const counts = await page.locator("#comparison tr", { hasText: "Projects funded" }).locator("td").allInnerTexts();
    assert.deepEqual(counts.slice(1).map(Number), [first.length, last.length]);

    await press(page, "Download");
    const command = readFileSync(await download(page, "Command"), "utf8").trim();
    assert.equal(await page.locator("#command").innerText(), command);
    assert.deepEqual(JSON.parse(execFileSync("sh", ["-c", `${command} --json`], { cwd: scratch, stdio: "pipe" })).fund, last);
    execFileSync("python3", ["-m", "zipfile", "--extract", await download(page, "Problem file"), join(scratch, "home")]);
    assert.deepEqual(solved("home/problem.yaml").fund, last);
    assert.match(readFileSync(await download(page, "Report"), "utf8"), new RegExp(`Fund ${last.length} of the 24`));
    assert.ok(readFileSync(await download(page, "Workbook")).includes("xl/workbook.xml"));

    await press(page, "Versions");
    await press(page, "Return to As proposed");
    assert.deepEqual(await listed(page, "funded"), first);
  }));

test("a pull on the budget's slider is one change, and ends at the command's answer", () =>
  withApp({ words: EXAMPLE }, async (page) => {
    const first = await listed(page, "funded");
    const { x, y, width, height } = await page.getByLabel("Move the budget").boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width / 4, y + height / 2, { steps: 15 });
    await page.mouse.up();
    await settled(page);

    const lo = Number((await page.getByLabel("Amount").inputValue()).replace(" ", ""));
    assert.ok(lo < 150_000);
    assert.deepEqual(await listed(page, "funded"), solved(EXAMPLE[0], "--budget", `${lo}..${lo + 20_000}`).fund);
    assert.match(await change(page), /and was 240,000 to 260,000/);
    await press(page, "Undo");
    assert.deepEqual(await listed(page, "funded"), first);
    assert.equal(await page.getByLabel("Amount").inputValue(), "240 000");
  }));

test("a conflict names its rules, and offers to undo", () =>
  withApp({ words: [...EXAMPLE, "--include", "P1,P2,P7"] }, async (page) => {
    const first = await listed(page, "funded");
    await page.getByLabel("Amount").fill("100k");
    await page.getByLabel("Up to (if unsure)").last().fill("");
    await page.keyboard.press("Enter");
    await settled(page);
    assert.match(await page.locator("#summary .rules").innerText(), /at most 100,000.*School heat pump \(P2\) is funded/s);
    assert.deepEqual(await listed(page, "funded"), []);
    await press(page, "Undo the last change");
    assert.deepEqual(await listed(page, "funded"), first);
  }));

test("the keyboard alone opens the example, moves the budget, asks why, marks and undoes", () =>
  withApp({}, async (page) => {
    const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.innerText);
    async function key(name) {
      await page.keyboard.press(name);
      await settled(page);
    }
    async function tabTo(name) {
      for (let presses = 0; !(await focused()).startsWith(name); presses++) {
        assert.ok(presses < 40, `Tab does not reach ${name}`);
        await page.keyboard.press("Tab");
      }
    }
    await tabTo("Try the example");
    await key("Enter");
    await tabTo("Decide");
    await key("Enter");
    await tabTo("Move the budget");
    await key("ArrowRight");
    await key("ArrowRight");
    assert.match(await change(page), /244,000 to 264,000, and was 242,000/);

    await tabTo("Library roof");
    await key("Enter");
    await page.locator(".reason", { hasText: "The best portfolio with it" }).waitFor();
    await tabTo("Must fund Library roof");
    await key("Space");
    assert.ok((await listed(page, "entered")).includes("P1"));
    assert.match(await focused(), /^Must fund Library roof/);
    assert.match(await page.locator("#brief").textContent(), /^Fund \d+ .* \d in, \d out\.$/);
    await key("Control+z");
    assert.ok((await listed(page, "left")).includes("P1"));
  }));

test("on a phone no view leaves the screen, and the answer stays in sight", () =>
  withApp({ words: EXAMPLE, viewport: PHONE }, async (page) => {
    await keep(page, "A name that is much too long for one line of so narrow a screen");
    await press(page, "Must fund Cycle bridge");
    const brief = await page.locator("#brief").boundingBox();
    assert.ok(brief.height > 20 && brief.y + brief.height <= PHONE.height);
    for (const [view, content] of [["Table", "#grid td"], ["Decision", "#charts svg"], ["Versions", "#comparison td"], ["Download", "#command"]]) {
      await press(page, view);
      await page.locator(content).first().waitFor();
      assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= PHONE.width, view);
    }
  }));

test("forms state an interaction, a prerequisite and a limit with its own α", () =>
  withApp({ words: ["--budget", "10", "--objectives", "benefit"] }, async (page) => {
    const table = "id,name,cost,benefit,staff\nA,Archive,6,40,1..3\nB,Bridge,4,30,1..3\nC,Clinic,5,25,1\nD,Depot,5,20,1\n";
    await upload(page, "t.csv", table);
    await press(page, "Decide");
    const assertRule = async (kind, words, funded) => {
      await press(page, `Add the ${kind}`);
      assert.deepEqual(await listed(page, "funded"), funded);
      assert.match(await change(page), new RegExp(`${kind} is added`));
      await press(page, `Remove ${words}`);
      assert.deepEqual(await listed(page, "funded"), ["A", "B"]);
    };

    await page.getByText("Add a limit").click();
    await page.locator("[name=sum]").selectOption("staff");
    await page.getByLabel("This much").fill("4");
    await page.getByLabel("own support").fill("1");
    await assertRule("limit", "staff at most 4 at α = 1", ["B", "C"]);

    await page.getByText("Add a prerequisite").click();
    await page.getByLabel("This project").selectOption("B");
    await page.getByLabel("Needs these").selectOption("D");
    await assertRule("prerequisite", "Bridge needs Depot", ["B", "D"]);

    await page.getByText("Add an interaction").click();
    await page.getByLabel("Of these projects").selectOption(["C", "D"]);
    await page.locator("[name=effect]").selectOption("benefit");
    await page.getByLabel("below 0 for less").fill("30");
    await assertRule("interaction", "Clinic and Depot together: benefit changes by 30", ["C", "D"]);

    await page.getByText("Add an interaction").click();
    await page.getByLabel("Of these projects").selectOption(["A", "B", "C"]);
    await page.getByLabel("When at least").fill("2");
    await page.locator("[name=effect]").selectOption("");
    await assertRule("interaction", "2 to 3 of Archive, Bridge and Clinic: ruled out", ["B", "D"]);
  }));

test("options stand under their project, and a part-funded project shows its share", () =>
  withApp({ words: ["--budget", "10", "--objectives", "benefit"] }, async (page) => {
    await upload(page, "t.csv", "id,site,cost,benefit,least\nB1,Bridge,4,4,\nB2,Bridge,8,9,\nP,,4,4,50%\n");
    for (const [column, role] of [["site", "options"], ["least", "least_share"]]) {
      await page.getByLabel(`Role of ${column}`).selectOption(role);
      await settled(page);
    }
    await press(page, "Decide");
    assert.deepEqual(await listed(page, "option"), ["B1", "B2"]);
    assert.deepEqual(await listed(page, "funded"), ["Bridge", "B2", "P"]);
    assert.match(await page.locator("#projects [data-id=P]").innerText(), /Now in at 50%/);

    await press(page, "Must not fund B2");
    assert.deepEqual(await listed(page, "entered"), ["B1"]);
    assert.deepEqual(await listed(page, "funded"), ["Bridge", "B1", "P"]);
  }));
