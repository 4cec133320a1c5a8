import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { badSetting, Refusal, type Settings } from '#kernel';

const CERTIFICATE = 'CLAIMBOARD_TLS_CERT';
const KEY = 'CLAIMBOARD_TLS_KEY';
const PROXY = 'CLAIMBOARD_TRUST_PROXY';

export function tlsOptions(settings: Settings): { cert: Buffer; key: Buffer } | undefined {
  if (!settings.optional(CERTIFICATE) && !settings.optional(KEY)) return undefined;
  const read = (name: string): Buffer => {
    try {
      return readFileSync(settings.text(name, ''));
    } catch {
      throw badSetting(name, 'the path of a PEM file that this user can read');
    }
  };
  const options = { cert: read(CERTIFICATE), key: read(KEY) };
  try {
    createSecureContext(options);
  } catch {
    throw badSetting(KEY, `the unencrypted PEM key of the certificate in ${CERTIFICATE}`);
  }
  return options;
}

export function trustProxy(api: NestExpressApplication, settings: Settings): void {
  try {
    api.set('trust proxy', settings.optional(PROXY) ?? false);
  } catch {
    throw badSetting(PROXY, 'addresses or subnets separated by commas, such as "loopback" or "10.0.0.0/8"');
  }
}

/** Health data and tokens leave the machine only encrypted. */
export function refusePlainText(host: string, settings: Settings): void {
  if (/^(localhost|::1|127(\.\d+){3})$/.test(host) || settings.optional(CERTIFICATE) || settings.optional(PROXY))
    return;
  const message = `Serving on ${host} needs TLS. Set ${CERTIFICATE} and ${KEY}, or set ${PROXY} to the address of a proxy that does TLS.`;
  throw new Refusal('TLS_REQUIRED', message, 'invalid');
}
