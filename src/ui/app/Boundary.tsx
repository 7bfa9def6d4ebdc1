import { Component, type ReactNode, Suspense } from "react";
import { Button } from "../controls/Button";
import { type PageState, usePage } from "../state/page";
import { saveDocumentFile } from "../widgets/file-dialogs";

interface BoundaryProps {
  /** Names the content in the error message, as in "The graph". */
  name: string;
  children: ReactNode;
}

/** Keeps a crash, or a wait for code, inside one panel. Any edit or new selection gives the panel another try. */
export function Boundary(props: BoundaryProps): ReactNode {
  return <ErrorBoundary page={usePage()} {...props} />;
}

class ErrorBoundary extends Component<BoundaryProps & { page: PageState }, { failure: string | null }> {
  override state: { failure: string | null } = { failure: null };
  private unsubscribe: (() => void) | undefined;

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: error instanceof Error ? error.message : String(error) };
  }

  override componentDidMount(): void {
    this.unsubscribe = this.props.page.workspace.subscribe(this.retry);
  }

  override componentWillUnmount(): void {
    this.unsubscribe?.();
  }

  private readonly retry = (): void => {
    if (this.state.failure !== null) this.setState({ failure: null });
  };

  override render(): ReactNode {
    if (this.state.failure === null) return <Suspense>{this.props.children}</Suspense>;
    return (
      <div className="blank" role="alert">
        <h2>{this.props.name} could not be shown</h2>
        <p>Your query and files are safe. If this goes on, save the query and reload the page.</p>
        <code>{this.state.failure}</code>
        <div className="blank-actions">
          <Button onClick={this.retry}>Try again</Button>
          <Button onClick={() => saveDocumentFile(this.props.page)}>Save query</Button>
        </div>
      </div>
    );
  }
}
