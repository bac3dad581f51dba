appId: app.nearmiss.workbench
productName: Nearmiss
copyright: Copyright © The Nearmiss authors
artifactName: ${name}-${version}-${os}-${arch}.${ext}
directories:
  output: release
  buildResources: assets/icons
icon: assets/icons/icon.png
publish: null

# The default one needs libfuse2, and always starts the app without its sandbox.
toolsets:
  appimage: 1.0.3

# onnxruntime-node brings its binaries built.
npmRebuild: false
# Native code cannot read inside the archive. A system's packager may want to drop the runtime's WebAssembly build.
asarUnpack:
  - node_modules/onnxruntime-node/bin/**
  - out/main/*.wasm

files:
  - LICENSE
  - out/{main,preload,renderer}/**
  - assets/models/**
  # Dawn cannot work inside Electron. The other packages are bundled into out/, or the app does not load them.
  - '!node_modules/!(onnxruntime-*)/**'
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
  target: [tar.gz, AppImage, deb]
  syncDesktopName: true
  category: Development
  maintainer: Nearmiss
  vendor: Nearmiss
  files: [LICENSE, '!node_modules/onnxruntime-node/bin/*/{darwin,win32}/**']

mac:
  target: dmg
  # Apple silicon runs nothing that is unsigned. Under an ad-hoc signature, the hardened runtime would refuse Electron's frameworks.
  identity: '-'
  hardenedRuntime: false
  category: public.app-category.developer-tools
  files: [LICENSE, '!node_modules/onnxruntime-node/bin/*/{linux,win32}/**']

win:
  target: nsis
  files: [LICENSE, '!node_modules/onnxruntime-node/bin/*/{darwin,linux}/**']

nsis:
  oneClick: false
  # File associations need an installation for all users.
  perMachine: true
  allowToChangeInstallationDirectory: true
