duty(ada,1). duty(ada,2). duty(cleo,2).
