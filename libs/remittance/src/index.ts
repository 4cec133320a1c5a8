export * from './issuing/issuer';
export * from './remittance.module';
export * from './remittances';
export * from './weekly-run';
