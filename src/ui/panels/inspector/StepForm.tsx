import type { ReactElement } from "react";
import type { QueryNode } from "../../../plan/query";
import type { Step } from "../../../plan/step";
import { usePage } from "../../state/page";
import { ScanForm } from "./scan/ScanForm";
import { CastForm, DropForm, FillNullForm, RenameForm, RowIndexForm } from "./steps/CleaningForms";
import { SelectForm, WithColumnsForm } from "./steps/ColumnForms";
import { ConcatForm } from "./steps/ConcatForm";
import { FilterForm } from "./steps/FilterForm";
import { GroupByForm } from "./steps/GroupByForm";
import { JoinForm } from "./steps/JoinForm";
import { SortForm, TopKForm } from "./steps/OrderForms";
import { ExplodeForm, PivotForm, SummarizeForm, UnpivotForm } from "./steps/ReshapeForms";
import { CountForm, DropNullsForm, SliceForm, UniqueForm } from "./steps/RowForms";
import { TableForm } from "./steps/TableForm";

export function StepForm({ node }: { node: QueryNode }): ReactElement {
  const { workspace } = usePage();
  const { step } = node;
  const shared = { node, onChange: (changed: Step) => workspace.updateStep(node.id, changed) };
  switch (step.kind) {
    case "scan":
      return <ScanForm node={node} step={step} />;
    case "table":
      return <TableForm {...shared} step={step} />;
    case "filter":
      return <FilterForm {...shared} step={step} />;
    case "dropNulls":
      return <DropNullsForm {...shared} step={step} />;
    case "unique":
      return <UniqueForm {...shared} step={step} />;
    case "sort":
      return <SortForm {...shared} step={step} />;
    case "topK":
      return <TopKForm {...shared} step={step} />;
    case "limit":
    case "tail":
      return <CountForm {...shared} step={step} />;
    case "slice":
      return <SliceForm {...shared} step={step} />;
    case "select":
      return <SelectForm {...shared} step={step} />;
    case "withColumns":
      return <WithColumnsForm {...shared} step={step} />;
    case "drop":
      return <DropForm {...shared} step={step} />;
    case "rename":
      return <RenameForm {...shared} step={step} />;
    case "cast":
      return <CastForm {...shared} step={step} />;
    case "fillNull":
      return <FillNullForm {...shared} step={step} />;
    case "rowIndex":
      return <RowIndexForm {...shared} step={step} />;
    case "groupBy":
      return <GroupByForm {...shared} step={step} />;
    case "summarize":
      return <SummarizeForm {...shared} step={step} />;
    case "pivot":
      return <PivotForm {...shared} step={step} />;
    case "unpivot":
      return <UnpivotForm {...shared} step={step} />;
    case "explode":
      return <ExplodeForm {...shared} step={step} />;
    case "join":
      return <JoinForm {...shared} step={step} />;
    case "concat":
      return <ConcatForm {...shared} step={step} />;
    case "reverse":
      return <p className="field-hint">There is nothing to set.</p>;
  }
}
