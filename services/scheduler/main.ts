import { SchedulerServiceService, SendDataRequest } from "../../lib/contracts/generated/jusante/v1/scheduler.js";
import { runService } from "../../lib/platform/service.js";
import { dispatch } from "../../lib/store/dispatch.js";
import { storeOf } from "../../lib/store/store.js";
import { Inbox } from "./inbox.js";
import { scheduleRoutes } from "./schedule-routes.js";
import { Scheduler } from "./scheduler.js";

await runService("scheduler", async (service) => {
  const { log, stopping } = service;
  const [bus, store] = [await service.bus(), await storeOf(service)];
  const clock = () => new Date();
  const inbox = new Inbox(store, clock, log);
  service.serve(SchedulerServiceService, {
    ...scheduleRoutes(store, clock),
    sendData: { role: "write", takesTables: true, handle: (request) => inbox.take(request) },
  });
  bus.consume("jusante.data.sent", SendDataRequest, (request) => inbox.takeFromBus(request, stopping));

  const running = new Scheduler(store, clock, (run) => dispatch(bus, run), log).run(stopping);
  service.onStop(() => running);
});
