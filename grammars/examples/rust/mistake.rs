fn main() {
    let name = 'Ada';
    let path = "C:\Users";
    let mask = 0b102;
    let bytes = b"café";
    /* outer /* inner */ never closed
}
