import type { INestApplication } from '@nestjs/common';
import { SwaggerModule } from '@nestjs/swagger';
import { describeApi } from './document';

/** Serves /openapi.json, and Swagger UI at /docs from its own files. The document is made when first asked for. */
export function serveReference(api: INestApplication): void {
  SwaggerModule.setup('docs', api, () => describeApi(api), {
    raw: ['json'],
    jsonDocumentUrl: 'openapi.json',
    customSiteTitle: 'Claimboard API',
    customCss: '.swagger-ui .topbar { display: none }',
    swaggerOptions: { validatorUrl: null, docExpansion: 'list', filter: true, defaultModelsExpandDepth: 0 },
  });
}
