// A software WebGPU adapter for Dawn, so that the kernels are tested on a machine with no GPU.
import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { chromium } from '@playwright/test';
import { findChromium } from './chromium.js';

/** The environment in which Dawn finds the SwiftShader and the Vulkan loader that come with Chromium on Linux. */
export function swiftShaderEnvironment() {
  if (process.platform !== 'linux' || process.env.VK_ICD_FILENAMES) return {};
  const browser = findChromium() ?? chromium.executablePath();
  const folders = [existsSync(browser) ? path.dirname(realpathSync(browser)) : '', '/usr/lib/chromium'];
  const folder = folders.find((each) => existsSync(path.join(each, 'vk_swiftshader_icd.json')));
  return folder ? { VK_ICD_FILENAMES: path.join(folder, 'vk_swiftshader_icd.json'), LD_LIBRARY_PATH: folder } : {};
}
