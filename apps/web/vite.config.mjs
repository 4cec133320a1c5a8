import './generate-client.mjs';
import { defineConfig } from 'vite';

export default defineConfig({
  build: {
    outDir: '../../dist/web',
    emptyOutDir: true,
    chunkSizeWarningLimit: 1000,
    rolldownOptions: {
      // Libraries mark themselves "use client", which means nothing without server rendering.
      onwarn: (warning, warn) => warning.code === 'MODULE_LEVEL_DIRECTIVE' || warn(warning),
    },
    license: { fileName: 'licenses.md' },
  },
  server: { proxy: { '/v1': process.env.CLAIMBOARD_URL ?? 'http://127.0.0.1:3000' } },
});
