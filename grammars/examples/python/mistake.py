def report(names, mode=0755):
    folder = "C:\users"
    sizes = [len(name) for name in names)
    if sizes && folder:
        print(f"{len(sizes) files")
      print('done)
    total = (1 +
    return total
