import { EMBED_PREFIX, LINK_PREFIX } from "../../src/ui/state/open/address";
import { showChart } from "./support/chart";
import {
  addStep,
  choose,
  dropFiles,
  expect,
  expectAccessibleInBothThemes,
  expectRows,
  form,
  node,
  pick,
  results,
  test,
} from "./support/page";
import { openShare, sharedLink } from "./support/sharing";

const JANUARY = ["2024-01-02,Rent,900.00", "2024-01-31,Coffee,3.50", "2024-01-31,Coffee,3.50"];
const statement = (rows: string[]) => `date,payee,amount\n${rows.join("\n")}\n`;

async function sumByMonth(page, date: string, amount: string) {
  await addStep(page, "Group by");
  await choose(form(page), "Column", `month of ${date}`);
  await form(page).getByRole("button", { name: "Remove: Summary 1" }).click();
  await form(page).getByRole("button", { name: "Add summary" }).click();
  await pick(page, amount);
}

const BANK_EXPORT = `Statement for account 12-3456,,
,,
Date,Description,Amount
2024-01-02,Rent,"$1,259.00"
2024-01-15,Total Tools,$40.50
2024-01-31,Refund,-$5.00
2024-02-02,Rent,"$1,259.00"
2024-02-09,Groceries,$86.25
Total,,"$2,639.75"
`;

test("a bank export with a title, currency signs and a totals row gives spend by month", async ({ page }) => {
  await page.goto("./");
  await dropFiles(page, { "statement.csv": BANK_EXPORT });
  await expect(results(page)).toContainText("5 rows × 3 columns");
  await sumByMonth(page, "Date", "Amount");
  await expectRows(page, ["2024-01-01,1294.50", "2024-02-01,1345.25"]);
  await expect(results(page).getByRole("group", { name: "Notices that bear on these figures" })).toContainText(
    "line 9",
  );
});

test("overlapping statements are pointed out beside every result, and one click counts them once", async ({ page }) => {
  await page.goto("./");
  await dropFiles(page, {
    "bank_1.csv": statement(JANUARY),
    "bank_2.csv": statement([...JANUARY.slice(1), "2024-02-02,Rent,950.00"]),
  });
  const message = "bank_2.csv repeats 2 rows of bank_1.csv";
  await expect(form(page)).toContainText(message);
  await sumByMonth(page, "date", "amount");
  await expectRows(page, ["2024-01-01,914.0", "2024-02-01,950.0"]);

  const warnings = results(page).getByRole("group", { name: "Notices that bear on these figures" });
  await expect(warnings).toContainText(message);
  await expectAccessibleInBothThemes(page, ".warnings");
  await node(page, "Read files").getByRole("radio", { name: "Per file" }).click();
  await expect(results(page).getByRole("article")).toHaveCount(2);
  await expect(warnings).toContainText(message);
  await node(page, "Read files").getByRole("radio", { name: "One table" }).click();
  const dialog = await openShare(page);
  await dialog.getByLabel("Include data").check();
  await expect(dialog).toContainText("Every row of 2 files");
  const embed = await page.context().newPage();
  await embed.goto((await sharedLink(page)).replace(LINK_PREFIX, EMBED_PREFIX));
  await expect(embed.locator(".embed .warnings")).toContainText(message);
  await embed.close();
  await page.keyboard.press("Escape");
  await showChart(page);
  await warnings.getByRole("button", { name: "Count them once" }).click();
  await expect(warnings).toBeHidden();
  await results(page).getByRole("radio", { name: "Table" }).click();
  await expectRows(page, ["2024-01-01,907.0", "2024-02-01,950.0"]);
});
