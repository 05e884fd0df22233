drives:
  - model: aimotor
    alias: "<img src=x onerror=alert(1)>"
