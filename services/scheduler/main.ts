import { SchedulerServiceService, SendDataRequest } from "../../lib/contracts/generated/jusante/v1/scheduler.js";
import { runService } from "../../lib/platform/service.js";
import { dispatch } from "../../lib/store/dispatch.js";
import { storeOf } from "../../lib/store/store.js";
import { Inbox } from "./inbox.js";
import { scheduleRoutes } from "./schedule-routes.js";
import { Scheduler } from "./scheduler.js";

await runService("scheduler", async (service) => {
  const { config, log, stopping } = service;
  const [bus, store] = [await service.bus(), await storeOf(service)];
  const clock = () => new Date();
  const inbox = new Inbox(store, clock, log);
  const scheduler = new Scheduler(store, clock, (run) => dispatch(bus, run), log, config.maxQueuedRuns);
  service.serve(SchedulerServiceService, {
    ...scheduleRoutes(store, clock, scheduler),
    sendData: { role: "write", takesTables: true, handle: (request, call) => inbox.take(request, call.idempotencyKey) },
  });
  bus.consume("jusante.data.sent", SendDataRequest, (request) => inbox.takeFromBus(request, stopping));

  const running = scheduler.run(stopping);
  service.onStop(() => running);
});
