import type { StartedTestContainer } from "testcontainers";
import { LOOPBACK } from "../../../lib/local/ports.js";
import type { Server } from "./server.js";

interface Image {
  image: string;
  command: string[];
  innerPort: number;
  readyLine: RegExp;
}

/** A server in a container, which testcontainers removes when the tests end. */
export async function containerServer({ image, command, innerPort, readyLine }: Image, port: number): Promise<Server> {
  const { GenericContainer, Wait, getContainerRuntimeClient } = await import("testcontainers");
  const client = await getContainerRuntimeClient();

  class LoopbackContainer extends GenericContainer {
    protected override async beforeContainerCreated() {
      this.hostConfig.PortBindings = { [`${innerPort}/tcp`]: [{ HostIp: LOOPBACK, HostPort: String(port) }] };
    }
  }

  let container: StartedTestContainer | undefined;
  let isRunning = false;
  const engineHandle = () => client.container.getById(container?.getId() ?? "");

  async function start() {
    if (container) await container.restart();
    container ??= await new LoopbackContainer(image)
      .withCommand(command)
      .withExposedPorts({ container: innerPort, host: port })
      .withWaitStrategy(Wait.forAll([Wait.forLogMessage(readyLine), Wait.forListeningPorts()]))
      .start();
    isRunning = true;
  }

  async function kill() {
    if (isRunning) await engineHandle().stop({ t: 0 });
    isRunning = false;
  }

  return {
    port,
    start,
    kill,
    restart: () => kill().then(start),
    async wipe() {
      await container?.stop({ remove: true, removeVolumes: true });
      container = undefined;
      await start();
    },
    freeze: () => engineHandle().pause(),
    thaw: () => engineHandle().unpause(),
  };
}
