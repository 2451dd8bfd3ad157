export const CREDIT_MODELS = [] as const;
