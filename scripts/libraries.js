/** A library may use only those before it. */
const LIBRARIES = [
  'kernel',
  'x12',
  'tabular',
  'database',
  'access',
  'rules',
  'contracts',
  'membership',
  'authorizations',
  'claims',
  'corrections',
  'payables',
  'remittance',
  'medicaid',
  'inquiries',
  'intake',
  'reports',
];

module.exports = { LIBRARIES };
