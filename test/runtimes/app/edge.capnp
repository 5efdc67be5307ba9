using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  services = [(name = "main", worker = (
    compatibilityDate = "2024-09-01",
    modules = [
      (name = "edge.js", esModule = embed "edge.js"),
      (name = "scenario.js", esModule = embed "scenario.js"),
      (name = "node_modules/mssc/dist/mssc.min.js", esModule = embed "node_modules/mssc/dist/mssc.min.js"),
      (name = "node_modules/mssc/dist/wasm/kernel-simd.wasm", wasm = embed "node_modules/mssc/dist/wasm/kernel-simd.wasm"),
    ],
  ))],
);
