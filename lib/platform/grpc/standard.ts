import type { Server, ServiceDefinition, UntypedServiceImplementation } from "@grpc/grpc-js";
import { loadFileDescriptorSetFromBuffer } from "@grpc/proto-loader";
import { ReflectionService } from "@grpc/reflection";
import { HealthImplementation, service as healthService } from "grpc-health-check";
import { descriptorSet } from "../../contracts/generated/descriptors.js";
import type { Access } from "../access.js";

/** Health takes no token, because probes have none, and tells nothing but serving or not. `liveness` always serves. */
export class Health {
  private readonly statuses = new HealthImplementation({ liveness: "SERVING" });
  private names = [""];
  private isReady = true;

  addTo(server: Server, access: Access, serviceNames: readonly string[]): void {
    this.names = ["", ...serviceNames];
    this.publish();
    for (const { path } of Object.values(healthService)) access.admitAnyone(path);
    this.statuses.addToServer(server);
  }

  report(isReady: boolean): void {
    // Those who watch would be sent every repeat.
    if (isReady === this.isReady) return;
    this.isReady = isReady;
    this.publish();
  }

  private publish(): void {
    for (const name of this.names) this.statuses.setStatus(name, this.isReady ? "SERVING" : "NOT_SERVING");
  }
}

export function addReflection(server: Server, access: Access, serviceNames: readonly string[]): void {
  const contracts = loadFileDescriptorSetFromBuffer(descriptorSet);
  new ReflectionService(contracts, { services: [...serviceNames] }).addToServer({
    addService(definition: ServiceDefinition, implementation: UntypedServiceImplementation) {
      for (const { path } of Object.values(definition)) access.admitAnyToken(path);
      server.addService(definition, implementation);
    },
  });
}
