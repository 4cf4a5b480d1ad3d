import type { Server, ServiceDefinition, UntypedServiceImplementation } from "@grpc/grpc-js";
import { loadFileDescriptorSetFromBuffer } from "@grpc/proto-loader";
import { ReflectionService } from "@grpc/reflection";
import { HealthImplementation, service as healthService } from "grpc-health-check";
import { descriptorSet } from "../../contracts/generated/descriptors.js";
import type { Access } from "../access.js";

/**
 * Health takes no token, because probes have none, and tells nothing but serving or not.
 * @returns what reports the services as no longer serving. `liveness` serves to the end.
 */
export function addHealth(server: Server, access: Access, serviceNames: readonly string[]): () => void {
  const names = ["", ...serviceNames];
  const health = new HealthImplementation({ liveness: "SERVING" });
  for (const name of names) health.setStatus(name, "SERVING");
  for (const { path } of Object.values(healthService)) access.admitAnyone(path);
  health.addToServer(server);
  return () => {
    for (const name of names) health.setStatus(name, "NOT_SERVING");
  };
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
