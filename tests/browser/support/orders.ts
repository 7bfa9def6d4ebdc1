import type { Page } from "@playwright/test";
import { codeAddress, dropFiles, expect, results } from "./page";

export const ORDERS = `id,day,city,sku,qty
1,2024-01-05,Oslo,A,2
2,2024-01-20,Lyon,B,1
3,2024-02-02,Oslo,B,5
4,2024-02-11,Cork,A,3
5,2024-02-27,Oslo,Z,
`;

export const PRODUCTS = `sku,category,price
A,Tents,10.0
B,Bags,2.5
C,Bags,4.0
`;

export const FIVE_FILES = Object.fromEntries(
  [0, 1, 2, 3, 4].map((index) => [`part_${index}.csv`, "foo,bar\n1,\n2,ham\n3,spam\n"]),
);

/** Opens the page on `orders.csv`, with these Polars steps after its scan. */
export async function openOrders(page: Page, steps = "") {
  await page.goto(codeAddress(`import polars as pl\npl.scan_csv("orders.csv", try_parse_dates=True)${steps}`));
  await dropFiles(page, { "orders.csv": ORDERS });
  await expect(results(page).getByRole("grid")).toBeVisible();
  await expect(results(page)).toHaveAttribute("aria-busy", "false");
}
