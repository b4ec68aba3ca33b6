const name = 'never closed;
const size = 12px, path = "C:\users";
const pattern = /a[/]b;
const text = `${size} and on
