// The one place where Gatehouse reads the product. Our tests put another product behind this import.
export { product } from '@/product';
