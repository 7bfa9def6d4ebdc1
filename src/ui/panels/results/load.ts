/** The grid is no part of the empty page. It is fetched while the first files are opened. */
export const loadResultsBody = (): Promise<typeof import("./ResultsBody")> => import("./ResultsBody");

export const loadChartView = (): Promise<typeof import("./chart/ChartView")> => import("./chart/ChartView");
