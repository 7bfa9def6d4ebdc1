/** The empty page does not need the grid, so its code is fetched while the first files are opened. */
export const loadResultsBody = (): Promise<typeof import("./ResultsBody")> => import("./ResultsBody");

export const loadChartView = (): Promise<typeof import("./chart/ChartView")> => import("./chart/ChartView");
