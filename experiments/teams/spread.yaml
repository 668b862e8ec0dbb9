tactics:
  formations:
    attack: spread/attack.yaml
    defence: spread/defence.yaml
