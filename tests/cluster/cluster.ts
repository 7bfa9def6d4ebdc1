import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";

const LOOPBACK = "127.0.0.1";
const START_SECONDS = 300;

/** A Spark master and workers on this machine. Each program leads a process group, which its executors share. */
export class Cluster {
  private readonly children: ChildProcess[] = [];

  constructor(
    private readonly home: string,
    private readonly folder: string,
    private readonly environment: NodeJS.ProcessEnv,
  ) {}

  /** Gives the master's address. Port 0 lets the system choose every port. */
  async start(workers: number): Promise<string> {
    const ports = ["--host", LOOPBACK, "--port", "0", "--webui-port", "0"];
    const master = await this.daemon("master.Master", ports, /Starting Spark master at (spark:\S+)/);
    const options = (index: number) => [
      ...ports,
      "--cores",
      "1",
      "--memory",
      "1g",
      "--work-dir",
      join(this.folder, `worker${index}`),
      master,
    ];
    await Promise.all(
      Array.from({ length: workers }, (_, index) =>
        this.daemon("worker.Worker", options(index), /(Successfully registered) with master/),
      ),
    );
    return master;
  }

  /** Gives the driver's log. */
  async submit(master: string, args: string[]): Promise<string> {
    const settings = [
      `spark.driver.host=${LOOPBACK}`,
      `spark.driver.bindAddress=${LOOPBACK}`,
      "spark.ui.enabled=false",
      "spark.sql.shuffle.partitions=4",
      "spark.scheduler.minRegisteredResourcesRatio=1",
      "spark.cores.max=2",
      "spark.log.level=INFO",
    ];
    const { child, log } = this.launch("spark-submit", [
      "--master",
      master,
      ...settings.flatMap((one) => ["--conf", one]),
      ...args,
    ]);
    const [status] = await once(child, "close");
    if (status !== 0) throw new Error(`spark-submit ended with ${status}:\n${log().slice(-4000)}`);
    return log();
  }

  /** Safe to call from an exit handler. */
  stop(): void {
    for (const { pid } of this.children.splice(0)) {
      try {
        if (pid !== undefined) process.kill(-pid, "SIGKILL");
      } catch {
        // The group has ended by itself.
      }
    }
  }

  private launch(program: string, args: string[]) {
    const env = {
      ...this.environment,
      SPARK_HOME: this.home,
      SPARK_LOCAL_DIRS: this.folder,
      SPARK_DAEMON_MEMORY: "256m",
      SPARK_DAEMON_JAVA_OPTS: "-Dspark.master.rest.enabled=false -XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
    };
    const child = spawn(join(this.home, "bin", program), args, {
      env,
      cwd: this.folder,
      detached: true,
      stdio: ["ignore", "pipe", "pipe"],
    });
    this.children.push(child);
    let text = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (text += chunk));
    return { child, log: () => text };
  }

  /** Gives what `ready` captures, once it is in the log. */
  private daemon(name: string, args: string[], ready: RegExp): Promise<string> {
    const { child, log } = this.launch("spark-class", [`org.apache.spark.deploy.${name}`, ...args]);
    return new Promise((resolve, reject) => {
      const fail = () => reject(new Error(`${name} did not start:\n${log()}`));
      setTimeout(fail, START_SECONDS * 1000).unref();
      child.on("error", reject).on("close", fail);
      for (const stream of [child.stdout, child.stderr]) {
        stream.on("data", () => {
          const found = ready.exec(log());
          if (found) resolve(found[1]);
        });
      }
    });
  }
}
