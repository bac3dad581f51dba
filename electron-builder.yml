appId: app.nearmiss.workbench
productName: Nearmiss
copyright: Copyright © The Nearmiss authors
artifactName: ${name}-${version}-${os}-${arch}.${ext}
directories:
  output: release
  buildResources: assets/icons
icon: assets/icons/icon.png
publish: null

# The default one needs libfuse2, and starts the app without its sandbox.
toolsets:
  appimage: 1.0.3

# onnxruntime-node brings its binaries built.
npmRebuild: false
# Native code cannot read inside the archive, and nor can a loader of WebAssembly.
asarUnpack:
  - node_modules/onnxruntime-node/bin/**
  - node_modules/onnxruntime-web/dist/*.{wasm,mjs}

files:
  - LICENSE
  - out/**
  - assets/models/**
  # Dawn cannot work inside Electron. The other packages are bundled into out/, or the app does not load them.
  - '!node_modules/!(onnxruntime-*)/**'
  # Of its 140 MB, Node loads these.
  - '!node_modules/onnxruntime-web/{lib,docs,dist}/**'
  - node_modules/onnxruntime-web/dist/{ort.node.min.mjs,ort-wasm-simd-threaded.mjs,ort-wasm-simd-threaded.wasm}
  - '!node_modules/onnxruntime-node/bin/*/*/!(${arch})/**'
  - '!node_modules/onnxruntime-node/bin/**/*{cuda,tensorrt}*'

fileAssociations:
  - ext: nmg
    name: Nearmiss grammar
    description: Nearmiss grammar
    mimeType: text/x-nearmiss-grammar
    role: Editor
  - ext: nmt
    name: Textbook grammar
    description: Textbook grammar
    mimeType: text/x-nearmiss-textbook
    role: Editor
  - ext: tidy
    name: Plain grammar
    description: Plain grammar
    mimeType: text/x-tidy-grammar
    role: Editor

# A system's `files` must name something to include, or it takes in the whole project.
linux:
  target: [AppImage, deb]
  category: Development
  maintainer: Nearmiss
  vendor: Nearmiss
  files: [out/**, '!node_modules/onnxruntime-node/bin/*/{darwin,win32}/**']

mac:
  target: dmg
  # Apple silicon runs nothing that is unsigned. Under an ad-hoc signature, the hardened runtime would refuse Electron's frameworks.
  identity: '-'
  hardenedRuntime: false
  category: public.app-category.developer-tools
  files: [out/**, '!node_modules/onnxruntime-node/bin/*/{linux,win32}/**']

win:
  target: nsis
  files: [out/**, '!node_modules/onnxruntime-node/bin/*/{darwin,linux}/**']

nsis:
  oneClick: false
  # File associations need an installation for all users.
  perMachine: true
  allowToChangeInstallationDirectory: true
